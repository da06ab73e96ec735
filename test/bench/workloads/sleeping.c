/* Asleep, but for a tick every millisecond and the sensor's interrupt. */
#define GATE_BY_INTERRUPT
#include "bench.h"
#include <avr/sleep.h>

static volatile uint16_t ticks;

ISR(TIMER0_COMPA_vect) { ticks++; }

int main(void) {
  TCCR0A = _BV(WGM01);
  OCR0A = 249;
  TCCR0B = _BV(CS01) | _BV(CS00);
  TIMSK0 = _BV(OCIE0A);
  start_reader();
  for (;;) {
    sleep_mode();
    show(ticks >> 6);
  }
}
