#include "pins.h"

#include <avr/interrupt.h>

Pin pin_at(uint8_t number) {
  if (number < FIRST_FREE_PIN || number >= PIN_COUNT) return (Pin){&PINB, 0};
  if (number < 8) return (Pin){&PIND, _BV(number)};
  if (number < FIRST_ANALOG_PIN) return (Pin){&PINB, _BV(number - 8)};
  return (Pin){&PINC, _BV(number - FIRST_ANALOG_PIN)};
}

void pin_write(Pin pin, bool high) {
  cli();
  pin_write_locked(pin, high);
  sei();
}

void pin_input(Pin pin, bool pull_up) {
  pin.registers[1] &= ~pin.mask;
  pin_write(pin, pull_up);
}

void pin_output(Pin pin, bool high) {
  pin_write(pin, high);
  pin.registers[1] |= pin.mask;
}

void pin_watch(Pin pin, bool watched) {
  volatile uint8_t *masks = pin.registers == &PINB ? &PCMSK0 : pin.registers == &PINC ? &PCMSK1 : &PCMSK2;
  if (watched) *masks |= pin.mask;
  else *masks &= ~pin.mask;
  PCICR = _BV(PCIE0) | _BV(PCIE1) | _BV(PCIE2);
}
