/* The reference bench's wiring, for an ATmega328P at 16 MHz: presence on D2, transmit enable on D8, sweep sync on D9. */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <stdint.h>

#ifndef SWEEP_CYCLES
#define SWEEP_CYCLES 1600
#endif

static inline void follow_presence(void) {
  if (PIND & _BV(PD2)) PORTB |= _BV(PB0);
  else PORTB &= ~_BV(PB0);
}

static inline void pulse_sync(void) {
  PORTB |= _BV(PB1);
  PORTB &= ~_BV(PB1);
}

static inline void start_pins(void) {
  DDRB |= _BV(PB0) | _BV(PB1);
  DDRC = 0x0f;
}

/* Fast PWM with ICR1 as TOP. */
static inline void start_sweeps(void) {
  TCCR1B = 0;
  TCNT1 = 0;
  TCCR1A = _BV(WGM11) | _BV(COM1A1);
  TCCR1B = _BV(WGM12) | _BV(WGM13);
  ICR1 = SWEEP_CYCLES - 1;
  OCR1A = 15;
  TCCR1B = _BV(WGM12) | _BV(WGM13) | _BV(CS10);
}

/* Puts a digest of a result on A0 to A3, so that a wrong result moves a pin. */
static inline void show(uint8_t result) { PORTC = (result ^ result >> 4) & 0x0f; }

#ifdef GATE_BY_INTERRUPT
ISR(INT0_vect) { follow_presence(); }

static inline void start_reader(void) {
  start_pins();
  start_sweeps();
  EICRA = _BV(ISC00);
  EIMSK = _BV(INT0);
  sei();
}
#endif
