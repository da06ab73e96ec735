#include "session.h"

#include <avr/interrupt.h>

#include "analog.h"
#include "clock.h"
#include "frames.h"
#include "gpio.h"
#include "inputs.h"
#include "player.h"
#include "spi.h"
#include "trace.h"
#include "transmit.h"

#define NO_SESSION 0
#define LEAST_LEASE_TICKS 16

static uint8_t session;
/* How many transfers and watch commands have been carried out, modulo 2^14. */
static uint16_t count;

static void set_up(uint8_t number, const uint8_t *body) {
  uint8_t presence = body[0], lock = body[1], enable = body[2], select = body[3];
  uint16_t lease_ticks = frame_get14(body + 4);
  if (lease_ticks < LEAST_LEASE_TICKS) return;
  uint32_t bus = pin_bit(PIN_SS) | pin_bit(PIN_MOSI) | pin_bit(PIN_MISO) | pin_bit(PIN_SCK);
  gpio_reserve(pin_bit(presence) | pin_bit(lock) | pin_bit(enable) | pin_bit(select) | bus);
  transmit_setup(enable, lease_ticks);
  inputs_setup(presence, lock);
  spi_setup(select);
  session = number;
  count = 0;
  analog_sample();
}

/* A command from the past is a repeat. One from the future shows that the radio has missed something. */
static bool is_in_order(uint16_t commands_before) {
  uint16_t missed = (commands_before - count) & COUNT_MASK;
  if (missed != 0 && missed <= COUNT_MASK / 2) {
    session = NO_SESSION;
    transmit_drop(DROP_LOST_COMMAND);
  }
  return missed == 0;
}

static void send_reply(const uint8_t *packed, uint8_t length) {
  frame_begin(FRAME_REPLY);
  frame_put7(session);
  frame_put14(count);
  while (length--) frame_put7(*packed++);
  frame_end();
}

static void run_in_order(uint8_t kind, uint8_t *body, uint8_t length) {
  if (kind == FRAME_KEY && length == 6) {
    transmit_key(body[0], body[1], frame_get28(body + 2));
  } else if (kind == FRAME_WATCH && length == 1) {
    count++;
    inputs_watch_ramp(body[0]);
  } else if (kind == FRAME_SPI || kind == FRAME_SPI_READ) {
    count++;
    spi_transfer(body, length);
    trace_word(body, length);
    if (kind == FRAME_SPI_READ) send_reply(body, length);
  }
}

void session_receive(uint8_t *frame, uint8_t length) {
  if (length < 3 + CHECKSUM_SEPTETS || !frame_is_intact(frame, length)) return trace_damage();
  uint8_t kind = frame[0], number = frame[1], *body = frame + 2;
  bool is_current = number == session && session != NO_SESSION;
  length -= 2 + CHECKSUM_SEPTETS;

  if (kind == FRAME_UNKEY) {
    if (transmit.state != TRANSMIT_OFF) transmit_drop(DROP_NONE);
    if (is_current) transmit_retire(body[0]);
  } else if (kind == FRAME_SETUP) {
    if (length == 6) set_up(number, body);
  } else if (kind == FRAME_TRACE) {
    if (length == 2 && !gpio_is_reserved(body[0])) trace_setup(body[0], body[1]);
  } else if (kind == FRAME_PLAY) {
    player_load(body, length);
  } else if (is_current && length >= 2 && is_in_order(frame_get14(body))) {
    run_in_order(kind, body + 2, length - 2);
  }
}

void session_end(void) {
  session = NO_SESSION;
  transmit_drop(DROP_NONE);
  trace_setup(NO_PIN, false);
  player_stop();
}

void session_send_status(void) {
  /* The token is read first, so that the levels are never older than it says. */
  uint32_t token = clock_ticks();
  cli();
  uint8_t state = transmit.state, why = transmit.why;
  sei();
  uint8_t falls = inputs_falls(), levels = inputs_levels();
  transmit_token_issued(token);

  gpio_send_changes();
  frame_begin(FRAME_STATUS);
  frame_put7(session);
  frame_put14(count);
  frame_put7(levels | state << 2 | why << 4);
  frame_put7(falls);
  frame_put7(transmit.number);
  frame_put28(token);
  frame_end();
  trace_mark();
}
