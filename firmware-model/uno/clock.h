/* Timer 1 counts processor cycles. A tick is 1024 of them (64 us), and an epoch is one turn of the timer (4.096 ms). */
#pragma once
#include <avr/io.h>
#include <stdbool.h>

#define TICKS_PER_EPOCH 64

extern volatile uint32_t clock_epoch_ticks;

void clock_start(void);
uint32_t clock_ticks(void);

/* For use with interrupts off, when an overflow may be waiting to be counted. */
static inline __attribute__((always_inline)) uint32_t clock_ticks_locked(void) {
  uint8_t within = (uint8_t)(TCNT1 >> 8) >> 2;
  if ((TIFR1 & _BV(TOV1)) && within < TICKS_PER_EPOCH / 2) within += TICKS_PER_EPOCH;
  return clock_epoch_ticks + within;
}

/* The compare value that matches at the start of `tick`, and in every other epoch too. */
static inline uint16_t clock_compare(uint32_t tick) { return (uint16_t)(uint8_t)((uint8_t)tick << 2) << 8; }

static inline bool clock_reached(uint32_t now, uint32_t tick) { return (int32_t)(now - tick) >= 0; }
