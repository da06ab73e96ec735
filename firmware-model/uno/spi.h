/* The radio's bus: mode 0, most significant bit first, at 2 MHz, which a DW1000 takes before its PLL has locked. */
#pragma once
#include <stdint.h>

/* With NO_PIN there is no bus. */
void spi_setup(uint8_t select_pin);
/* Sends bytes that are packed as in a frame, and leaves in their place those that came back. */
void spi_transfer(uint8_t *packed, uint8_t length);
