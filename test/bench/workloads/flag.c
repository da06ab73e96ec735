/* Polls a timer's flag, and starts each sweep itself. */
#include "bench.h"

int main(void) {
  start_pins();
  OCR1A = SWEEP_CYCLES - 1;
  TCCR1B = _BV(WGM12) | _BV(CS10);
  for (;;) {
    while (!(TIFR1 & _BV(OCF1A))) {}
    TIFR1 = _BV(OCF1A);
    pulse_sync();
    follow_presence();
  }
}
