/* Never idle: an interrupt starts each of 40,000 sweeps a second, while the main loop divides. */
#include "bench.h"

ISR(TIMER2_COMPA_vect) {
  pulse_sync();
  follow_presence();
}

int main(void) {
  start_pins();
  TCCR2A = _BV(WGM21);
  OCR2A = 49;
  TCCR2B = _BV(CS21);
  TIMSK2 = _BV(OCIE2A);
  sei();
  for (uint32_t seed = 1;;) {
    for (uint8_t i = 0; i < 100; i++) seed = seed * 1103515245 + seed / 7 + 12345;
    show(seed >> 16);
  }
}
