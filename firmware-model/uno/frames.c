#include "frames.h"

#include <util/crc16.h>

#include "uart.h"

#define CHECKSUM_SEED 0xFFFF

static uint16_t checksum;

bool frame_is_intact(const uint8_t *frame, uint8_t length) {
  if (length <= CHECKSUM_SEPTETS) return false;
  uint16_t sum = CHECKSUM_SEED;
  for (length -= CHECKSUM_SEPTETS; length; length--) sum = _crc_ccitt_update(sum, *frame++);
  return frame_get14(frame) == (sum & 0x3FFF) && frame[2] == sum >> 14;
}

uint16_t frame_get14(const uint8_t *septets) { return septets[0] | (uint16_t)septets[1] << 7; }

uint32_t frame_get28(const uint8_t *septets) {
  return frame_get14(septets) | ((uint32_t)frame_get14(septets + 2) << 16) >> 2;
}

void frame_begin(uint8_t kind) {
  uart_write(START_SYSEX);
  uart_write(SYSEX_TXBENCH);
  checksum = CHECKSUM_SEED;
  frame_put7(kind);
}

__attribute__((noinline)) void frame_put7(uint8_t value) {
  value &= 0x7F;
  checksum = _crc_ccitt_update(checksum, value);
  uart_write(value);
}

void frame_put14(uint16_t value) {
  frame_put7(value);
  frame_put7(value >> 7);
}

void frame_put28(uint32_t value) {
  frame_put14(value);
  frame_put14((value << 2) >> 16);
}

void frame_end(void) {
  uint16_t sum = checksum;
  frame_put14(sum);
  frame_put7(sum >> 14);
  uart_write(END_SYSEX);
}
