/* Pins by their Arduino numbers. */
#pragma once
#include <stdbool.h>
#include <stdint.h>

#define PIN_COUNT 20
#define FIRST_FREE_PIN 2
#define FIRST_ANALOG_PIN 14
#define NO_PIN 0x7F

enum { PIN_ENABLE = 8, PIN_SS = 10, PIN_MOSI, PIN_MISO, PIN_SCK };

/* Each port's registers lie in the order PIN, DDR, PORT. An absent pin has an empty mask, and reads low. */
typedef struct {
  volatile uint8_t *registers;
  uint8_t mask;
} Pin;

Pin pin_at(uint8_t number);
void pin_input(Pin pin, bool pull_up);
void pin_output(Pin pin, bool high);
/* Safe beside an interrupt that writes to the same port. */
void pin_write(Pin pin, bool high);
/* Turns the pin-change interrupt on or off. */
void pin_watch(Pin pin, bool watched);

static inline __attribute__((always_inline)) bool pin_read(Pin pin) { return pin.registers[0] & pin.mask; }

/* For use with interrupts off. */
static inline __attribute__((always_inline)) void pin_write_locked(Pin pin, bool high) {
  if (high) pin.registers[2] |= pin.mask;
  else pin.registers[2] &= ~pin.mask;
}

static inline uint32_t pin_bit(uint8_t number) { return number < PIN_COUNT ? 1UL << number : 0; }
