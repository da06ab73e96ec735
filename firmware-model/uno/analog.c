#include "analog.h"

#include <avr/interrupt.h>

#include "events.h"
#include "frames.h"
#include "uart.h"

#define ANALOG_MESSAGE 0xE0
#define IDLE 0xFF

static uint8_t wanted, sampled, converting = IDLE;
static uint16_t readings[ANALOG_CHANNELS];

ISR(ADC_vect) { event_raise(EVENT_CONVERSION); }

void analog_report(uint8_t channel, bool reported) {
  if (channel >= ANALOG_CHANNELS) return;
  if (reported) wanted |= _BV(channel);
  else wanted &= ~_BV(channel);
}

/* Firmata's reports have no checksum, so a frame that has one repeats them. */
static void send_readings(void) {
  for (uint8_t channel = 0; channel < ANALOG_CHANNELS; channel++) {
    if (!(sampled & _BV(channel))) continue;
    uart_write(ANALOG_MESSAGE | channel);
    uart_write(readings[channel] & 0x7F);
    uart_write(readings[channel] >> 7);
  }
  frame_begin(FRAME_READINGS);
  for (uint8_t channel = 0; channel < ANALOG_CHANNELS; channel++) {
    if (sampled & _BV(channel)) frame_put14(readings[channel] | channel << 10);
  }
  frame_end();
}

static void convert_from(uint8_t channel) {
  while (channel < ANALOG_CHANNELS && !(sampled & _BV(channel))) channel++;
  if (channel == ANALOG_CHANNELS) {
    converting = IDLE;
    send_readings();
    return;
  }
  converting = channel;
  ADMUX = _BV(REFS0) | channel;
  ADCSRA = _BV(ADEN) | _BV(ADSC) | _BV(ADIE) | _BV(ADPS2) | _BV(ADPS1) | _BV(ADPS0);
}

void analog_sample(void) {
  if (converting != IDLE || !wanted) return;
  sampled = wanted;
  convert_from(0);
}

void analog_converted(void) {
  readings[converting] = ADC;
  convert_from(converting + 1);
}
