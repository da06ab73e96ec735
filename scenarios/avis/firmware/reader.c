/* A small AVIS reader for a ramp VCO, built once as it should be and once with each classic mistake. */
#include <avr/io.h>
#include <util/delay.h>

#ifndef SWEEP_CYCLES
#define SWEEP_CYCLES 1600 /* 10,000 sweeps a second at 16 MHz */
#endif
#ifndef LINGER_MS
#define LINGER_MS 0
#endif

#define ENABLE _BV(PB0)  /* D8 */
#define SYNC _BV(PB1)    /* D9, which is OC1A */
#define PRESENCE _BV(PD2)

static void start_sweeping(void) {
  /* Fast PWM with ICR1 as its top: SYNC rises each time the counter wraps. */
  TCCR1A = _BV(COM1A1) | _BV(WGM11);
  TCCR1B = _BV(WGM13) | _BV(WGM12);
  ICR1 = SWEEP_CYCLES - 1;
  OCR1A = 15;
  TCCR1B |= _BV(CS10);
  _delay_ms(1); /* Until its first edge the ramp sits at its ceiling. */
}

int main(void) {
  DDRB = ENABLE | SYNC;
  start_sweeping();
#ifdef SELF_TEST_US
  PORTB |= ENABLE;
  _delay_us(SELF_TEST_US);
  PORTB &= ~ENABLE;
#endif
  for (;;) {
    while (!(PIND & PRESENCE)) {}
    PORTB |= ENABLE;
    while (PIND & PRESENCE) {}
    _delay_ms(LINGER_MS);
    PORTB &= ~ENABLE;
  }
}
