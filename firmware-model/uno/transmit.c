#include "transmit.h"

#include <avr/interrupt.h>

#include "clock.h"
#include "frames.h"
#include "inputs.h"

/* A deadline nearer than this could pass before its compare register is written. */
#define LEAST_TICKS_LEFT 2

Transmit transmit = {.pin = {&PINB, 0}};

static uint16_t lease, token_interval, next_token_at;
static uint32_t set_up_at;
static volatile uint16_t deadline;

ISR(TIMER1_COMPA_vect) {
  if (clock_reached(clock_epoch_ticks + clock_ticks_within_locked(), deadline)) transmit_drop_locked(DROP_LEASE);
}

ISR(TIMER1_COMPB_vect) { event_raise(EVENT_RENEWAL); }

static bool is_newer(uint8_t number) { return (uint8_t)((number - transmit.number - 1) & 0x7F) < 63; }

static inline __attribute__((always_inline)) void expire_at_locked(uint16_t tick) {
  deadline = tick;
  OCR1A = clock_compare(tick);
}

void transmit_setup(uint8_t pin, uint16_t lease_ticks) {
  transmit_drop(DROP_NONE);
  transmit.pin = pin_at(pin);
  transmit.number = 0;
  pin_output(transmit.pin, false);
  lease = lease_ticks;
  token_interval = lease_ticks / 3;
  set_up_at = clock_ticks();
}

static void ask(uint8_t number, uint16_t now) {
  transmit.number = number;
  event_raise(EVENT_STATUS);
  cli();
  if (transmit.state == TRANSMIT_OFF) {
    transmit.state = TRANSMIT_ASKED;
    transmit.why = DROP_NONE;
    expire_at_locked(now + lease);
    TIMSK1 |= _BV(OCIE1A) | _BV(OCIE1B);
  }
  sei();
}

static void grant(uint16_t until) {
  cli();
  if (transmit.state == TRANSMIT_ASKED) {
    expire_at_locked(until);
    pin_write_locked(transmit.pin, true);
    transmit.state = TRANSMIT_KEYED;
  } else if (clock_reached(until, deadline)) {
    expire_at_locked(until);
  }
  sei();
}

void transmit_key(uint8_t number, bool while_locked, uint32_t token) {
  uint32_t now = clock_ticks();
  if (is_newer(number)) ask(number, now);
  if (number != transmit.number || transmit.state == TRANSMIT_OFF) return;

  cli();
  if (transmit.state != TRANSMIT_OFF) transmit.while_locked = while_locked;
  sei();
  inputs_check_lock();

  /* The pin rises only with time in hand for the first renewal to arrive. */
  uint16_t oldest = transmit.state == TRANSMIT_ASKED ? lease / 2 : lease - LEAST_TICKS_LEFT;
  uint32_t age = (now - token) & TOKEN_MASK;
  if (age < oldest && age <= now - set_up_at) grant(now - age + lease);
}

void transmit_retire(uint8_t number) {
  if (is_newer(number)) transmit.number = number;
}

void transmit_drop(uint8_t why) {
  cli();
  transmit_drop_locked(why);
  sei();
}

void transmit_token_issued(uint32_t token) {
  next_token_at = token + token_interval;
  uint16_t compare = clock_compare(next_token_at);
  cli(); /* The timer's 16-bit registers share one latch with the interrupts. */
  OCR1B = compare;
  sei();
}

bool transmit_token_is_due(void) { return clock_reached(clock_ticks(), next_token_at); }
