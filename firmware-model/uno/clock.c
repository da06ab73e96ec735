#include "clock.h"

#include <avr/interrupt.h>

#include "events.h"

volatile uint32_t clock_epoch_ticks;

ISR(TIMER1_OVF_vect) {
  clock_epoch_ticks += TICKS_PER_EPOCH;
  event_raise(EVENT_EPOCH);
}

void clock_start(void) {
  TCCR1A = 0;
  TCCR1B = _BV(CS10);
  TIMSK1 = _BV(TOIE1);
}

uint32_t clock_ticks(void) {
  cli();
  uint32_t now = clock_ticks_locked();
  sei();
  return now;
}
