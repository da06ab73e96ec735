/* Firmata's analogue reports. Conversions run in the background, so that they delay no command. */
#pragma once
#include <stdbool.h>
#include <stdint.h>

#define ANALOG_CHANNELS 6

void analog_report(uint8_t channel, bool reported);
/* Starts to convert each reported channel in turn. */
void analog_sample(void);
/* Takes a finished conversion, and after the last sends them all. */
void analog_converted(void);
