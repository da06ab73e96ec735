#include "player.h"

#include "clock.h"
#include "events.h"
#include "frames.h"
#include "gpio.h"

#define MAX_FLIPS 24

static uint32_t flips[MAX_FLIPS];
static uint8_t pin, count, next;
static bool level;

/* Flips that have already passed leave only their last level, so the host may send a schedule twice. */
static void catch_up(void) {
  uint32_t now = clock_ticks();
  for (; next < count; next++) {
    uint32_t wait = (flips[next] - now) & TOKEN_MASK;
    /* No timer is left for this, so the main loop stays awake for the last stretch before a flip. */
    if (wait != 0 && wait <= TICKS_PER_EPOCH) event_raise(EVENT_PLAY);
    if (wait != 0 && wait <= TOKEN_MASK / 2) break;
    level = !level;
  }
}

void player_load(const uint8_t *body, uint8_t length) {
  if (length < 2 || (length - 2) / 4 > MAX_FLIPS) return;
  pin = body[0];
  level = body[1];
  count = (length - 2) / 4;
  next = 0;
  for (uint8_t flip = 0; flip < count; flip++) flips[flip] = frame_get28(body + 2 + 4 * flip);
  catch_up();
  gpio_write(pin, level);
}

void player_stop(void) { count = 0; }

void player_play(void) {
  if (next >= count) return;
  bool before = level;
  catch_up();
  if (level != before) gpio_write(pin, level);
}
