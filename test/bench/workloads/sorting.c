/* Never idle: sorts random numbers with the C library, then by insertion. */
#define GATE_BY_INTERRUPT
#include "bench.h"
#include <stdlib.h>

#define COUNT 200
static int numbers[COUNT];

static int compare(const void *left, const void *right) { return *(const int *)right - *(const int *)left; }

int main(void) {
  start_reader();
  for (;;) {
    for (uint8_t i = 0; i < COUNT; i++) numbers[i] = rand();
    qsort(numbers, COUNT, sizeof *numbers, compare);
    show(numbers[COUNT / 3]);
    for (uint8_t i = 1; i < COUNT; i++) {
      int number = numbers[i];
      uint8_t place = i;
      for (; place && numbers[place - 1] > number; place--) numbers[place] = numbers[place - 1];
      numbers[place] = number;
    }
    show(numbers[COUNT / 5]);
  }
}
