#include "spi.h"

#include <avr/io.h>

#include "pins.h"

static Pin select;

void spi_setup(uint8_t select_pin) {
  select = pin_at(select_pin);
  if (!select.mask) return;
  pin_output(select, true);
  /* SS must be an output, or a low on it turns the port into a slave (ATmega328P datasheet, "SS Pin Functionality"). */
  pin_output(pin_at(PIN_SS), true);
  pin_output(pin_at(PIN_MOSI), false);
  pin_output(pin_at(PIN_SCK), false);
  SPCR = _BV(SPE) | _BV(MSTR) | _BV(SPR0);
  SPSR = _BV(SPI2X);
}

/* Each group is a septet of top bits, the first byte's lowest, and then the low bits of up to seven bytes. */
void spi_transfer(uint8_t *packed, uint8_t length) {
  if (!select.mask) return;
  uint8_t *end = packed + length;
  pin_write(select, false);
  while (packed < end) {
    uint8_t *group = packed++;
    uint8_t tops_out = *group, tops_in = 0;
    for (uint8_t bit = 1; bit != 0x80 && packed < end; bit <<= 1) {
      SPDR = tops_out & bit ? *packed | 0x80 : *packed;
      loop_until_bit_is_set(SPSR, SPIF);
      uint8_t byte = SPDR;
      if (byte & 0x80) tops_in |= bit;
      *packed++ = byte & 0x7F;
    }
    *group = tops_in;
  }
  pin_write(select, true);
}
