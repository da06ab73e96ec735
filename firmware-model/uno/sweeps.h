/* Times the synthesiser's ramp pulses on D7 to the cycle, for as long as the transmit pin is up. */
#pragma once
#include <stdbool.h>
#include <stdint.h>

typedef struct {
  bool pulses;
  /* How many sweeps ran from one pulse to the next, and their extremes in cycles. */
  uint16_t whole;
  __uint24 shortest, longest;
} Sweeps;

void sweeps_listen(bool listening);
/* Those since the last call. */
Sweeps sweeps_take(void);
