/* Never idle: floating-point functions, and printing their results. */
#define GATE_BY_INTERRUPT
#include "bench.h"
#include <math.h>
#include <stdlib.h>

int main(void) {
  char text[16];
  float level = 1;
  start_reader();
  for (uint16_t step = 1;; step++) {
    float angle = step * 0.01f;
    level = 0.9f * level + sqrt(fabs(sin(angle) * cos(3 * angle))) + log(angle + 2) / exp(atan(level));
    dtostrf(level, 8, 5, text);
    show(text[6]);
  }
}
