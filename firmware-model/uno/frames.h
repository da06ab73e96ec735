/* txbench's checksummed SysEx frames, as docs/board.md lays them out. hil/link/protocol.ts is the host's copy. */
#pragma once
#include <stdbool.h>
#include <stdint.h>

#define START_SYSEX 0xF0
#define END_SYSEX 0xF7
#define SYSEX_TXBENCH 0x0B
#define CHECKSUM_SEPTETS 3

#define COUNT_MASK 0x3FFF
#define TOKEN_MASK 0x0FFFFFFFUL
#define MAX_TRANSFER_BYTES 168

enum { FRAME_SETUP = 1, FRAME_KEY, FRAME_UNKEY, FRAME_SPI, FRAME_SPI_READ, FRAME_WATCH, FRAME_SYNC };
enum { FRAME_TRACE = 0x20, FRAME_PLAY };
enum { FRAME_STATUS = 0x40, FRAME_READINGS, FRAME_REPLY, FRAME_PINS, FRAME_SWEEPS, FRAME_WORD };

/* Whether the last three of `length` septets are the checksum of those before them. */
bool frame_is_intact(const uint8_t *frame, uint8_t length);
uint16_t frame_get14(const uint8_t *septets);
uint32_t frame_get28(const uint8_t *septets);

void frame_begin(uint8_t kind);
/* Each of these keeps as many of the low bits as its name says. */
void frame_put7(uint8_t value);
void frame_put14(uint16_t value);
void frame_put28(uint32_t value);
void frame_end(void);
