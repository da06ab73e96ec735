#include "trace.h"

#include <avr/interrupt.h>

#include "frames.h"
#include "inputs.h"
#include "sweeps.h"
#include "transmit.h"

Trace trace = {.sense = {&PINB, 0}};

static bool with_words;
/* Counts the trace's frames, so that the host misses none unawares. */
static uint8_t serial_number;

static void begin(uint8_t kind) {
  frame_begin(kind);
  frame_put7(serial_number++);
}

void trace_setup(uint8_t sense_pin, bool words) {
  Pin sense = pin_at(sense_pin);
  pin_watch(trace.sense, false);
  pin_input(sense, false);
  cli();
  trace.sense = sense;
  trace.tail = trace.head;
  trace.damaged = false;
  sei();
  pin_watch(sense, true);
  with_words = words && sense.mask;
  serial_number = 0;
  sweeps_listen(false);
}

static void send_entries(void) {
  /* One ring's worth at most, or a chattering pin could keep the main loop here. */
  for (uint8_t head = trace.head; trace.tail != head; trace.tail = (trace.tail + 1) % TRACE_ENTRIES) {
    volatile TraceEntry *entry = &trace.entries[trace.tail];
    begin(FRAME_PINS);
    frame_put7(entry->flags);
    frame_put28((uint32_t)entry->turns << 16 | entry->cycles);
    frame_end();
  }
}

void trace_mark(void) {
  if (!trace.sense.mask) return;
  uint8_t flags = TRACE_MARK;
  if (inputs_show_ramp()) flags |= TRACE_RAMP;
  if (trace.damaged) flags |= TRACE_DAMAGE;
  cli();
  if (transmit.state == TRANSMIT_KEYED) flags |= TRACE_KEYED;
  trace_log_locked(inputs_levels() & INPUT_PRESENCE ? flags | TRACE_PRESENCE : flags);
  sei();

  Sweeps sweeps = sweeps_take();
  sweeps_listen(flags & TRACE_RAMP);
  if (sweeps.pulses) {
    begin(FRAME_SWEEPS);
    frame_put14(sweeps.whole);
    frame_put28(sweeps.shortest);
    frame_put28(sweeps.longest);
    frame_end();
  }
  send_entries();
}

void trace_word(const uint8_t *packed, uint8_t length) {
  if (!with_words) return;
  trace_mark();
  begin(FRAME_WORD);
  while (length--) frame_put7(*packed++);
  frame_end();
}
