/* Never idle: CRC-32 bit by bit and CRC-16 by bytes, over a buffer that the results keep changing. */
#define GATE_BY_INTERRUPT
#include "bench.h"
#include <util/crc16.h>

static uint8_t buffer[256];

int main(void) {
  start_reader();
  for (uint8_t round = 0;; round++) {
    uint32_t wide = 0xffffffff;
    uint16_t narrow = 0xffff;
    for (uint16_t i = 0; i < sizeof buffer; i++) {
      narrow = _crc_ccitt_update(narrow, buffer[i]);
      wide ^= buffer[i];
      for (uint8_t bit = 0; bit < 8; bit++) wide = wide >> 1 ^ (wide & 1 ? 0xedb88320 : 0);
    }
    buffer[round] = wide ^ narrow;
    show(buffer[round]);
  }
}
