/* Plays the vehicle sensor on a pin, by the board's own clock, so that a slow host cannot bend the scenario. */
#pragma once
#include <stdint.h>

/* Replaces the schedule with a frame's: a pin, its level, and the ticks at which it then flips. */
void player_load(const uint8_t *body, uint8_t length);
void player_stop(void);
/* To be called once an epoch, and for its own event. */
void player_play(void);
