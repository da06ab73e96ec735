#include "inputs.h"

#include <avr/interrupt.h>

#include "trace.h"
#include "transmit.h"

static Pin presence = {&PINB, 0}, lock = {&PINB, 0};
/* The lock pin's mask while it shows lock, and otherwise empty. */
static volatile uint8_t lock_mask;
static volatile uint8_t seen, presence_falls, lock_falls;

static inline __attribute__((always_inline)) bool is_locked(void) {
  return !(uint8_t)((uint8_t)~lock.registers[0] & lock_mask);
}

static inline __attribute__((always_inline)) void check_lock_locked(void) {
  if (transmit.while_locked && !is_locked()) transmit_drop_locked(DROP_LOCK);
}

ISR(PCINT0_vect) {
  check_lock_locked();
  uint8_t levels = is_locked() ? INPUT_LOCK : 0;
  if (pin_read(presence)) levels |= INPUT_PRESENCE;

  uint8_t fell = seen & ~levels;
  seen = levels;
  if (fell & INPUT_PRESENCE) presence_falls++;
  if (fell & INPUT_LOCK) lock_falls++;
  if (trace.sense.mask) trace_log_locked(levels & INPUT_PRESENCE ? TRACE_PRESENCE : 0);
  event_raise(EVENT_STATUS);
  /* Waiting for a second pass through this interrupt would take a fall of lock past 10 us. */
  check_lock_locked();
}
ISR(PCINT1_vect, ISR_ALIASOF(PCINT0_vect));
ISR(PCINT2_vect, ISR_ALIASOF(PCINT0_vect));

void inputs_setup(uint8_t presence_pin, uint8_t lock_pin) {
  pin_watch(presence, false);
  pin_watch(lock, false);
  presence = pin_at(presence_pin);
  lock = pin_at(lock_pin);
  pin_input(presence, false);
  pin_input(lock, false);
  pin_watch(presence, true);
  inputs_watch_ramp(false);
}

void inputs_watch_ramp(bool ramp) {
  lock_mask = ramp ? 0 : lock.mask;
  pin_watch(lock, !ramp);
  cli();
  seen = inputs_levels();
  sei();
  inputs_check_lock();
  event_raise(EVENT_STATUS);
}

bool inputs_show_ramp(void) { return lock_mask != lock.mask; }

void inputs_check_lock(void) {
  cli();
  check_lock_locked();
  sei();
}

uint8_t inputs_levels(void) { return (pin_read(presence) ? INPUT_PRESENCE : 0) | (is_locked() ? INPUT_LOCK : 0); }

uint8_t inputs_falls(void) { return (presence_falls & 7) | (lock_falls & 7) << 3; }
