/* What a real board reads back for the bench: its jumpered pins, stamped on its own clock, and the words on its bus. */
#pragma once
#include "clock.h"
#include "events.h"
#include "pins.h"

enum {
  TRACE_PRESENCE = 1,
  TRACE_SENSE = 2,
  /* The rest are only in a mark, which is an entry that no edge caused. */
  TRACE_MARK = 4,
  TRACE_KEYED = 8,
  TRACE_RAMP = 16,
  TRACE_DAMAGE = 32,
};

#define TRACE_ENTRIES 16

typedef struct {
  uint16_t cycles;
  uint8_t turns, flags;
} TraceEntry;

typedef struct {
  /* The pin that is jumpered to the transmit pin. Nothing is traced while it is absent. */
  Pin sense;
  volatile TraceEntry entries[TRACE_ENTRIES];
  volatile uint8_t head, tail;
  volatile bool damaged;
} Trace;

extern Trace trace;

/* With NO_PIN the trace stops. `words` is for a bus whose MOSI is jumpered to MISO. */
void trace_setup(uint8_t sense_pin, bool words);
/* Sends the sweeps and edges so far, and then the time. */
void trace_mark(void);
void trace_word(const uint8_t *packed, uint8_t length);

/* Bytes from the host, or entries for it, were lost. */
static inline void trace_damage(void) { trace.damaged = true; }

/* For use with interrupts off. */
static inline __attribute__((always_inline)) void trace_log_locked(uint8_t flags) {
  uint8_t head = trace.head;
  volatile TraceEntry *entry = &trace.entries[head];
  uint16_t cycles = TCNT1;
  entry->cycles = cycles;
  entry->turns = clock_turns_locked(cycles);
  entry->flags = pin_read(trace.sense) ? flags | TRACE_SENSE : flags;
  head = (head + 1) % TRACE_ENTRIES;
  if (head == trace.tail) trace_damage();
  else trace.head = head;
}
