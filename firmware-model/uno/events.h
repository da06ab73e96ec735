/* What interrupts leave for the main loop. GPIOR0 is in reach of SBI and CBI, so each access is atomic. */
#pragma once
#include <avr/io.h>
#include <stdbool.h>

enum { EVENT_STATUS, EVENT_EPOCH, EVENT_RENEWAL, EVENT_CONVERSION, EVENT_PLAY };

#define PENDING_EVENTS GPIOR0
#define event_raise(event) (PENDING_EVENTS |= _BV(event))
#define event_take(event) (PENDING_EVENTS & _BV(event) ? (PENDING_EVENTS &= ~_BV(event), true) : false)
