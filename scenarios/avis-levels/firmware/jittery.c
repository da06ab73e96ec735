/* An AVIS reader for a ramp VCO that times its sweeps in software, so a timer's interrupt stretches some of them. */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <util/delay.h>

#define ENABLE _BV(PB0) /* D8 */
#define SYNC _BV(PB1)   /* D9 */
#define PRESENCE _BV(PD2)

static volatile uint32_t ticks;

ISR(TIMER0_OVF_vect) { ticks++; }

int main(void) {
  DDRB = ENABLE | SYNC;
  TCCR0B = _BV(CS01) | _BV(CS00);
  TIMSK0 = _BV(TOIE0);
  sei();
  for (;;) {
    PORTB |= SYNC;
    PORTB &= ~SYNC;
    if (PIND & PRESENCE) PORTB |= ENABLE;
    else PORTB &= ~ENABLE;
    _delay_us(100);
  }
}
