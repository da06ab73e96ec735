/* The transmit pin and its lease. Only `transmit_key` raises the pin, and interrupts drop it. */
#pragma once
#include "events.h"
#include "pins.h"

/* ASKED: the host wants the pin up, and has yet to quote a fresh token. */
enum { TRANSMIT_OFF, TRANSMIT_ASKED, TRANSMIT_KEYED };
enum { DROP_NONE, DROP_LEASE, DROP_LOCK, DROP_LOST_COMMAND };

typedef struct {
  Pin pin;
  volatile uint8_t state, why;
  volatile bool while_locked;
  /* The host numbers its keyings, so that one which has ended cannot be started again. */
  uint8_t number;
} Transmit;

extern Transmit transmit;

void transmit_setup(uint8_t pin, uint16_t lease_ticks);
void transmit_key(uint8_t number, bool while_locked, uint32_t token);
/* Makes sure that keying `number` is over, even if it never arrived. */
void transmit_retire(uint8_t number);
void transmit_drop(uint8_t why);
/* Plans the next status, which the host needs for a renewal. */
void transmit_token_issued(uint32_t token);
bool transmit_token_is_due(void);

/* For use with interrupts off. */
static inline __attribute__((always_inline)) void transmit_drop_locked(uint8_t why) {
  pin_write_locked(transmit.pin, false);
  transmit.state = TRANSMIT_OFF;
  transmit.why = why;
  transmit.while_locked = false;
  TIMSK1 &= ~(_BV(OCIE1A) | _BV(OCIE1B));
  event_raise(EVENT_STATUS);
}
