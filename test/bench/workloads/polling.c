/* A timer starts the sweeps, and the processor does nothing but watch the sensor. */
#include "bench.h"

int main(void) {
  start_pins();
  start_sweeps();
  for (;;) follow_presence();
}
