/* Sweeps timed by a delay loop. */
#include "bench.h"
#include <util/delay.h>

int main(void) {
  start_pins();
  for (;;) {
    pulse_sync();
    follow_presence();
    _delay_us(99);
  }
}
