/* txbench's firmware for the Arduino Uno: Firmata, SPI, and a transmit pin held on a lease. See docs/board.md. */
#include <avr/interrupt.h>
#include <avr/sleep.h>
#include <avr/wdt.h>

#include "analog.h"
#include "clock.h"
#include "events.h"
#include "firmata.h"
#include "player.h"
#include "session.h"
#include "trace.h"
#include "transmit.h"
#include "uart.h"

static __attribute__((noinline)) void handle_events(void) {
  if (event_take(EVENT_EPOCH)) {
    /* Fed only while both the timer's interrupt and this loop are alive. A reset lets go of every pin. */
    wdt_reset();
    firmata_epoch();
    trace_mark();
    event_raise(EVENT_PLAY);
  }
  if (event_take(EVENT_PLAY)) player_play();
  if (event_take(EVENT_RENEWAL) && transmit_token_is_due()) event_raise(EVENT_STATUS);
  if (event_take(EVENT_STATUS)) session_send_status();
  if (event_take(EVENT_CONVERSION)) analog_converted();
}

/* The instruction after SEI runs before any interrupt, so none can slip in between the test and the sleep. */
static void sleep_if_idle(void) {
  cli();
  if (!PENDING_EVENTS && !uart_has_byte()) {
    sei();
    sleep_cpu();
  }
  sei();
}

int main(void) {
  MCUSR = 0;
  wdt_enable(WDTO_15MS);
  set_sleep_mode(SLEEP_MODE_IDLE);
  sleep_enable();
  clock_start();
  uart_start();
  sei();
  firmata_greet();

  for (;;) {
    if (PENDING_EVENTS) handle_events();
    if (uart_has_byte()) firmata_receive();
    else sleep_if_idle();
  }
}
