/* The presence and lock pins, watched by the pin-change interrupts. */
#pragma once
#include <stdbool.h>
#include <stdint.h>

enum { INPUT_PRESENCE = 1, INPUT_LOCK = 2 };

void inputs_setup(uint8_t presence_pin, uint8_t lock_pin);
/* While the lock pin shows ramp pulses, or if there is none, the synthesiser counts as locked. */
void inputs_watch_ramp(bool ramp);
bool inputs_show_ramp(void);
/* Drops a keying that asked for lock, if there is none. */
void inputs_check_lock(void);
uint8_t inputs_levels(void);
/* How often each has fallen, modulo 8: presence in bits 0 to 2 and lock in bits 3 to 5. */
uint8_t inputs_falls(void);
