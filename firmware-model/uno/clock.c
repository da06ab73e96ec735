#include "clock.h"

#include <avr/interrupt.h>

#include "events.h"

/* One lap of `clock_turns`, which starts at zero. */
#define TICKS_PER_LAP (256UL * TICKS_PER_EPOCH)

/* RAM outlasts a reset. The clock carries on from it, so that no token from before can be taken for a new one. */
uint32_t clock_epoch_ticks __attribute__((section(".noinit")));
volatile uint8_t clock_turns;

ISR(TIMER1_OVF_vect) {
  clock_epoch_ticks += TICKS_PER_EPOCH;
  clock_turns++;
  event_raise(EVENT_EPOCH);
}

void clock_start(void) {
  clock_epoch_ticks = (clock_epoch_ticks / TICKS_PER_LAP + 2) * TICKS_PER_LAP;
  TCCR1A = 0;
  TCCR1B = _BV(CS10);
  TIMSK1 = _BV(TOIE1);
}

uint32_t clock_ticks(void) {
  cli();
  uint32_t now = clock_epoch_ticks + clock_ticks_within_locked();
  sei();
  return now;
}
