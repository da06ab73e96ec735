#include "gpio.h"

#include <avr/io.h>

#include "analog.h"
#include "pins.h"
#include "uart.h"

#define DIGITAL_MESSAGE 0x90
#define PORT_COUNT 3

/* Until the host names its wiring, that of the reference bench. */
static uint32_t reserved = 1UL << PIN_ENABLE | 1UL << PIN_SS | 1UL << PIN_MOSI | 1UL << PIN_MISO | 1UL << PIN_SCK;
static uint8_t inputs[PORT_COUNT], last_sent[PORT_COUNT];
static bool reported_ports[PORT_COUNT];

void gpio_reserve(uint32_t pins) { reserved = pins; }

bool gpio_is_reserved(uint8_t number) { return reserved & pin_bit(number); }

void gpio_set_mode(uint8_t number, uint8_t mode) {
  Pin pin = pin_at(number);
  if (!pin.mask) return;
  if (mode == MODE_INPUT || mode == MODE_PULLUP) inputs[number / 8] |= _BV(number % 8);
  else inputs[number / 8] &= ~_BV(number % 8);

  if (gpio_is_reserved(number)) return;
  if (mode == MODE_OUTPUT) pin_output(pin, false);
  else pin_input(pin, mode == MODE_PULLUP);
}

void gpio_write(uint8_t number, bool high) {
  Pin pin = pin_at(number);
  if ((pin.registers[1] & pin.mask) && !gpio_is_reserved(number)) pin_write(pin, high);
}

void gpio_write_port(uint8_t port, uint8_t levels) {
  for (uint8_t bit = 0; bit < 8; bit++) gpio_write(port * 8 + bit, levels & _BV(bit));
}

/* Firmata counts pins in eights, whatever the processor's ports. */
static uint8_t read_port(uint8_t port) {
  uint8_t levels = port == 0 ? PIND : port == 1 ? (PINB & 0x3F) | PINC << 6 : PINC >> 2;
  return levels & inputs[port];
}

static void send_port(uint8_t port, uint8_t levels) {
  last_sent[port] = levels;
  uart_write(DIGITAL_MESSAGE | port);
  uart_write(levels & 0x7F);
  uart_write(levels >> 7);
}

void gpio_report(uint8_t port, bool reported) {
  if (port >= PORT_COUNT) return;
  reported_ports[port] = reported;
  if (reported) send_port(port, read_port(port));
}

void gpio_send_changes(void) {
  for (uint8_t port = 0; port < PORT_COUNT; port++) {
    if (!reported_ports[port]) continue;
    uint8_t levels = read_port(port);
    if (levels != last_sent[port]) send_port(port, levels);
  }
}

void gpio_reset(void) {
  for (uint8_t number = FIRST_FREE_PIN; number < PIN_COUNT; number++) gpio_set_mode(number, MODE_ANALOG);
  for (uint8_t port = 0; port < PORT_COUNT; port++) gpio_report(port, false);
  for (uint8_t channel = 0; channel < ANALOG_CHANNELS; channel++) analog_report(channel, false);
}
