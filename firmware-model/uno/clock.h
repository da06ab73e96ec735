/* Timer 1 counts processor cycles. A tick is 1024 of them (64 us), and an epoch is one turn of the timer (4.096 ms). */
#pragma once
#include <avr/io.h>
#include <stdbool.h>

#define TICKS_PER_EPOCH 64

/* Both change in the overflow interrupt, so read them with interrupts off. */
extern uint32_t clock_epoch_ticks;
extern volatile uint8_t clock_turns;

void clock_start(void);
uint32_t clock_ticks(void);

/* The ticks to add to `clock_epoch_ticks`. For use with interrupts off, when an overflow may be waiting its turn. */
static inline __attribute__((always_inline)) uint8_t clock_ticks_within_locked(void) {
  uint8_t within = (uint8_t)(TCNT1 >> 8) >> 2;
  if ((TIFR1 & _BV(TOV1)) && within < TICKS_PER_EPOCH / 2) within += TICKS_PER_EPOCH;
  return within;
}

/* The third byte of a time in cycles, given the two that the timer has just read or captured. */
static inline __attribute__((always_inline)) uint8_t clock_turns_locked(uint16_t cycles) {
  uint8_t turns = clock_turns;
  if ((TIFR1 & _BV(TOV1)) && cycles < 0x8000) turns++;
  return turns;
}

/* The compare value that matches at the start of `tick`, and in every other epoch too. */
static inline uint16_t clock_compare(uint16_t tick) { return (uint16_t)(uint8_t)((uint8_t)tick << 2) << 8; }

/* Sixteen bits tell apart times within two seconds of each other, which is twice the longest lease. */
static inline bool clock_reached(uint16_t now, uint16_t tick) { return (int16_t)(now - tick) >= 0; }
