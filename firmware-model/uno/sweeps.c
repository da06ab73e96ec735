#include "sweeps.h"

#include <avr/interrupt.h>

#include "clock.h"
#include "transmit.h"

/* Pulses this close (80,000 a second) would starve the lease's interrupt, so timing pauses after such a pair. */
#define LEAST_PERIOD_CYCLES 200

static const Sweeps NONE = {.shortest = 0xFFFFFF};

static Sweeps sweeps = {.shortest = 0xFFFFFF};
static __uint24 last_pulse;
static volatile bool has_last_pulse;

ISR(TIMER1_CAPT_vect) {
  union {
    __uint24 whole;
    struct {
      uint16_t cycles;
      uint8_t turns;
    };
  } pulse;
  pulse.cycles = ICR1;
  pulse.turns = clock_turns_locked(pulse.cycles);
  __uint24 period = pulse.whole - last_pulse;
  /* A pulse that came while this interrupt was on its way has been read already, in place of the one before. */
  if (period == 0) return;
  last_pulse = pulse.whole;
  if (period < LEAST_PERIOD_CYCLES) TIMSK1 &= ~_BV(ICIE1);

  bool keyed = transmit.state == TRANSMIT_KEYED;
  if (keyed && has_last_pulse) {
    sweeps.whole++;
    if (period < sweeps.shortest) sweeps.shortest = period;
    if (period > sweeps.longest) sweeps.longest = period;
  }
  if (keyed) sweeps.pulses = true;
  has_last_pulse = keyed;
}

/*
 * The timer's own capture pin is D8, the usual transmit pin. The comparator can stand in for it: it holds D7 against
 * the 1.1 V reference, so its output falls as a pulse begins.
 */
void sweeps_listen(bool listening) {
  if (transmit.state != TRANSMIT_KEYED) has_last_pulse = false;
  if (listening == !!(TIMSK1 & _BV(ICIE1))) return;
  has_last_pulse = false;
  if (listening) ACSR = _BV(ACBG) | _BV(ACIC);
  cli();
  TIFR1 = _BV(ICF1);
  TIMSK1 = listening ? TIMSK1 | _BV(ICIE1) : TIMSK1 & ~_BV(ICIE1);
  sei();
}

Sweeps sweeps_take(void) {
  cli();
  Sweeps taken = sweeps;
  sweeps = NONE;
  sei();
  return taken;
}
