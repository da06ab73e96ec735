#include "firmata.h"

#include "analog.h"
#include "events.h"
#include "frames.h"
#include "gpio.h"
#include "pins.h"
#include "session.h"
#include "trace.h"
#include "uart.h"

enum {
  DIGITAL_MESSAGE = 0x90,
  REPORT_ANALOG = 0xC0,
  REPORT_DIGITAL = 0xD0,
  SET_PIN_MODE = 0xF4,
  SET_PIN_VALUE = 0xF5,
  REPORT_VERSION = 0xF9,
  SYSTEM_RESET = 0xFF,
};

enum {
  ANALOG_MAPPING_QUERY = 0x69,
  ANALOG_MAPPING_RESPONSE,
  CAPABILITY_QUERY,
  CAPABILITY_RESPONSE,
  REPORT_FIRMWARE = 0x79,
  SAMPLING_INTERVAL,
};

#define NAME "txbench"
#define FIRMWARE_MAJOR 1
#define FIRMWARE_MINOR 0
#define NOTHING 0x7F
#define DEFAULT_SAMPLING_EPOCHS 5
/* The identifier, kind, session and count, the longest transfer when packed, and the checksum. */
#define MAX_SYSEX (5 + MAX_TRANSFER_BYTES / 7 * 8 + CHECKSUM_SEPTETS)

static uint8_t command, length, data[MAX_SYSEX];
static uint16_t sampling_epochs = DEFAULT_SAMPLING_EPOCHS, epochs_waited;

static __attribute__((noinline)) void send_pair(uint8_t first, uint8_t second) {
  uart_write(first);
  uart_write(second);
}

static void send_version(void) {
  uart_write(REPORT_VERSION);
  send_pair(2, 5);
}

static void send_firmware(void) {
  send_pair(START_SYSEX, REPORT_FIRMWARE);
  send_pair(FIRMWARE_MAJOR, FIRMWARE_MINOR);
  for (const char *letter = NAME; *letter; letter++) send_pair(*letter, 0);
  uart_write(END_SYSEX);
}

static void send_capabilities(void) {
  send_pair(START_SYSEX, CAPABILITY_RESPONSE);
  for (uint8_t pin = 0; pin < PIN_COUNT; pin++) {
    if (pin >= FIRST_FREE_PIN) {
      send_pair(MODE_INPUT, 1);
      send_pair(MODE_OUTPUT, 1);
      send_pair(MODE_PULLUP, 1);
    }
    if (pin >= FIRST_ANALOG_PIN) send_pair(MODE_ANALOG, 10);
    uart_write(NOTHING);
  }
  uart_write(END_SYSEX);
}

static void send_analog_mapping(void) {
  send_pair(START_SYSEX, ANALOG_MAPPING_RESPONSE);
  for (uint8_t pin = 0; pin < PIN_COUNT; pin++) uart_write(pin < FIRST_ANALOG_PIN ? NOTHING : pin - FIRST_ANALOG_PIN);
  uart_write(END_SYSEX);
}

static void run_sysex(void) {
  if (length == 0) return;
  if (data[0] == SYSEX_TXBENCH) session_receive(data + 1, length - 1);
  else if (data[0] == SAMPLING_INTERVAL && length == 3) sampling_epochs = frame_get14(data + 1) / 4;
  else if (length != 1) return;
  else if (data[0] == REPORT_FIRMWARE) send_firmware();
  else if (data[0] == CAPABILITY_QUERY) send_capabilities();
  else if (data[0] == ANALOG_MAPPING_QUERY) send_analog_mapping();
}

/* Runs a command of one or two data bytes once it has them all. */
static void run_short_command(void) {
  uint8_t family = command & 0xF0, channel = command & 0x0F;
  if (family == REPORT_ANALOG) analog_report(channel, data[0]);
  else if (family == REPORT_DIGITAL) gpio_report(channel, data[0]);
  else if (length < 2) return;
  else if (family == DIGITAL_MESSAGE) gpio_write_port(channel, frame_get14(data));
  else if (command == SET_PIN_MODE) gpio_set_mode(data[0], data[1]);
  else if (command == SET_PIN_VALUE) gpio_write(data[0], data[1]);
  command = 0;
}

/* A command byte abandons whatever was unfinished, so that one lost byte costs one message. */
static __attribute__((noinline)) void begin_command(uint8_t byte) {
  if (byte == END_SYSEX && command == START_SYSEX) run_sysex();
  else if (command || byte == END_SYSEX) trace_damage();
  command = byte < END_SYSEX ? byte : 0;
  length = 0;
  if (byte == REPORT_VERSION) send_version();
  if (byte == SYSTEM_RESET) {
    session_end();
    gpio_reset();
    sampling_epochs = DEFAULT_SAMPLING_EPOCHS;
  }
}

void firmata_receive(void) {
  uint8_t byte = uart_read();
  if (byte & 0x80) return begin_command(byte);
  if (length == MAX_SYSEX) command = 0;
  if (!command) return trace_damage();
  data[length++] = byte;
  /* Byte by byte, the board could not keep up with the line and clock long transfers out as well. */
  if (command == START_SYSEX) length += uart_read_septets(data + length, MAX_SYSEX - length);
  else run_short_command();
}

void firmata_greet(void) {
  send_version();
  send_firmware();
  event_raise(EVENT_STATUS);
}

void firmata_epoch(void) {
  gpio_send_changes();
  if (++epochs_waited < sampling_epochs) return;
  epochs_waited = 0;
  analog_sample();
  event_raise(EVENT_STATUS);
}
