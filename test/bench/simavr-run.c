/*
 * Runs a raw flash image on simavr, as an ATmega328P at 16 MHz.
 *   simavr-run FLASH CYCLES stock|tuned|trace [CYCLE...]
 * D2 starts low and flips at each CYCLE. `trace` prints "pin CYCLE PIN LEVEL" for each edge and "serial CYCLE BYTE".
 * `stock` keeps two habits that the others drop: simavr waits out the firmware's sleep on the wall clock, and once D2
 * has fallen it looks at INT0 for a low level in every cycle.
 */
#include <simavr/avr_extint.h>
#include <simavr/avr_ioport.h>
#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static avr_t *avr;
static char **flips;

static avr_irq_t *pin_irq(int pin) {
  char port = pin < 8 ? 'D' : pin < 14 ? 'B' : 'C';
  return avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ(port), pin < 8 ? pin : pin < 14 ? pin - 8 : pin - 14);
}

static void on_pin(avr_irq_t *irq, uint32_t value, void *pin) {
  static uint8_t levels[20];
  if (levels[(long)pin] == (value & 1)) return;
  levels[(long)pin] = value & 1;
  printf("pin %llu %ld %u\n", (unsigned long long)avr->cycle, (long)pin, value & 1);
}

static void on_serial(avr_irq_t *irq, uint32_t byte, void *unused) {
  printf("serial %llu %u\n", (unsigned long long)avr->cycle, byte);
}

static avr_cycle_count_t flip(avr_t *unused, avr_cycle_count_t when, void *param) {
  static int high;
  avr_raise_irq(pin_irq(2), high = !high);
  return *++flips ? strtoull(*flips, NULL, 10) : 0;
}

static void do_not_wait(avr_t *unused, avr_cycle_count_t cycles) {}

int main(int count, char **arguments) {
  FILE *image = count < 4 ? NULL : fopen(arguments[1], "rb");
  if (!image) return 2;
  avr = avr_make_mcu_by_name("atmega328p");
  avr_init(avr);
  avr->frequency = 16000000;
  avr->vcc = avr->avcc = avr->aref = 5000;
  if (strcmp(arguments[3], "stock")) {
    avr->sleep = do_not_wait;
    avr_extint_set_strict_lvl_trig(avr, 0, 0);
  }
  avr->codeend = fread(avr->flash, 1, avr->flashend + 1, image);

  /* No echo of serial lines, and no naps while the firmware polls the USART. */
  uint32_t flags = 0;
  avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &flags);
  if (!strcmp(arguments[3], "trace")) {
    for (long pin = 3; pin < 20; pin++) avr_irq_register_notify(pin_irq(pin), on_pin, (void *)pin);
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT), on_serial, NULL);
  }
  flips = arguments + 4;
  if (*flips) avr_cycle_timer_register(avr, strtoull(*flips, NULL, 10), flip, NULL);

  for (avr_cycle_count_t end = strtoull(arguments[2], NULL, 10); avr->cycle < end;) {
    int state = avr_run(avr);
    if (state == cpu_Done || state == cpu_Crashed) return 1;
  }
  return 0;
}
