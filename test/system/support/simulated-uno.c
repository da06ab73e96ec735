/*
 * An Uno on simavr behind a pseudo-terminal, with the loop-back jumpers, the sensors and a stand-in synthesiser.
 *
 *   simulated-uno IMAGE.hex [SETTING...]
 *
 * It prints "port PATH", then a line for each thing that a test may want to know. It takes more settings on standard
 * input, one a line, and exits when that closes. It never runs ahead of the wall clock, and never hurries to catch up.
 */
#define _GNU_SOURCE
#include <asm/termbits.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include <simavr/avr_acomp.h>
#include <simavr/avr_adc.h>
#include <simavr/avr_ioport.h>
#include <simavr/avr_spi.h>
#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_hex.h>

#define CLOCK_HZ 16000000
#define SLICE_CYCLES 8000
#define LOCK_CYCLES 1600
#define PULSE_CYCLES 32

enum { PINB = 0x23, DDRB, PORTB, PIND = 0x29, DDRD, PORTD, UCSR0A = 0xC0, UBRR0L = 0xC4 };
enum { PRESENCE = 2, LOCK = 3, VEHICLE = 4, SENSE = 5, RAMP = 7, ENABLE = 8, SELECT = 10, MOSI = 11, CLOCK = 13 };

static avr_t *avr;
static int terminal;
static bool uart_full;

static struct {
  int vehicle, sense, ramp, echo, muxout, pulses, halted;
  int temperature_mv, supply_mv;
  /* Each sweep lasts this many thousandths of what the registers say, and every 50th `stretch` cycles more. */
  int pace, stretch;
  /* This many of the next bytes are lost, once `skip` more have passed that way. */
  int lose_in, lose_out, skip;
  /* 1 puts a DW1000 on the bus in place of the synthesiser, and 2 one that never sends its frames. */
  int dw1000;
} settings = {.vehicle = 1, .sense = 1, .ramp = 1, .echo = 1, .muxout = 1, .pulses = 1,
              .temperature_mv = 750, .supply_mv = 3300, .pace = 1000};

static struct {
  uint32_t shifted, registers[8];
  bool muxout;
  unsigned sweeps;
} synthesiser;

static double milliseconds(void) { return avr->cycle * 1e3 / CLOCK_HZ; }

static bool drives(int pin) { return avr->data[pin < 8 ? DDRD : DDRB] >> pin % 8 & 1; }
static bool latched(int pin) { return avr->data[pin < 8 ? PORTD : PORTB] >> pin % 8 & 1; }
static bool is_high(int pin) { return drives(pin) && latched(pin); }

/* Sets each input of port D from its jumper, or without one from its pull-up. */
static void settle_inputs(void) {
  bool muxout = synthesiser.muxout && settings.muxout;
  uint8_t levels = avr->data[PORTD];
  const struct { int pin, jumpered; bool level; } wires[] = {
      {PRESENCE, settings.vehicle, is_high(VEHICLE)},
      {SENSE, settings.sense, is_high(ENABLE)},
      {RAMP, settings.ramp, muxout},
      {LOCK, true, muxout},
  };
  uint8_t mask = 0;
  for (int i = 0; i < 4; i++) {
    mask |= 1 << wires[i].pin;
    if (wires[i].jumpered) levels = (levels & ~(1 << wires[i].pin)) | wires[i].level << wires[i].pin;
  }
  avr_ioport_external_t external = {.name = 'D', .mask = mask, .value = levels & mask};
  avr_ioctl(avr, AVR_IOCTL_IOPORT_SET_EXTERNAL('D'), &external);
  for (int i = 0; i < 4; i++) {
    int pin = wires[i].pin, level = levels >> pin & 1;
    avr_irq_t *irq = avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ('D'), pin);
    if (drives(pin) || (avr->data[PIND] >> pin & 1) == level) continue;
    irq->value = !level; /* A reset clears the pin's register, but not what simavr remembers of its wire. */
    avr_raise_irq(irq, level);
  }
  avr_raise_irq(avr_io_getirq(avr, AVR_IOCTL_ACOMP_GETIRQ, ACOMP_IRQ_AIN1), levels >> RAMP & 1 ? 5000 : 0);
}

static void show(bool level) {
  synthesiser.muxout = level;
  settle_inputs();
}

static avr_cycle_count_t lock(avr_t *, avr_cycle_count_t, void *) {
  show(true);
  return 0;
}

/* Steps × CLK1 × CLK2 periods of a 20 MHz phase detector. */
static avr_cycle_count_t sweep_cycles(void) {
  const uint32_t *r = synthesiser.registers;
  double periods = (double)(r[6] >> 3 & 0xFFFFF) * (r[2] >> 3 & 0xFFF) * (r[4] >> 7 & 0xFFF);
  return periods * CLOCK_HZ / 20e6 * settings.pace / 1000 + (++synthesiser.sweeps % 50 ? 0 : settings.stretch);
}

static avr_cycle_count_t pulse(avr_t *, avr_cycle_count_t when, void *) {
  show(!synthesiser.muxout && settings.pulses);
  return when + (synthesiser.muxout ? PULSE_CYCLES : sweep_cycles() - PULSE_CYCLES);
}

static void latch(uint32_t word) {
  printf("word %08x\n", word);
  synthesiser.registers[word & 7] = word;
  if (word & 7) return;
  avr_cycle_timer_cancel(avr, lock, NULL);
  avr_cycle_timer_cancel(avr, pulse, NULL);
  show(false);
  if ((word >> 27 & 15) == 15) avr_cycle_timer_register(avr, sweep_cycles(), pulse, NULL);
  else avr_cycle_timer_register(avr, LOCK_CYCLES, lock, NULL);
}

static struct {
  uint8_t header;
  unsigned position;
  bool sent;
} dw1000;

/* It knows its device id, the start bit and the flag for a frame sent. All else reads as zero. */
static uint8_t dw1000_answer(uint8_t byte) {
  unsigned position = dw1000.position++;
  if (position == 0) dw1000.header = byte;
  if (position == 1 && dw1000.header == 0x8D && (byte & 2) && settings.dw1000 == 1) {
    dw1000.sent = true;
    printf("frame %.4f\n", milliseconds());
  }
  if (position >= 1 && position <= 4 && dw1000.header == 0x00) return 0xDECA0130 >> 8 * (position - 1);
  return position == 1 && dw1000.header == 0x0F && dw1000.sent ? 0x80 : 0;
}

static void on_spi(avr_irq_t *, uint32_t byte, void *) {
  synthesiser.shifted = synthesiser.shifted << 8 | byte;
  uint8_t answer = settings.dw1000 ? dw1000_answer(byte) : settings.echo ? byte : 0;
  avr_raise_irq(avr_io_getirq(avr, AVR_IOCTL_SPI_GETIRQ(0), SPI_IRQ_INPUT), answer);
}

/* Called when a port has changed. */
static void follow_outputs(void) {
  static bool keyed, selected, clocked, vehicle;
  if (is_high(ENABLE) != keyed) printf("%s %.4f\n", (keyed = !keyed) ? "keyed" : "unkeyed", milliseconds());
  if (is_high(VEHICLE) != vehicle) printf("%s %.4f\n", (vehicle = !vehicle) ? "arrived" : "left", milliseconds());
  if (is_high(CLOCK) && !clocked) synthesiser.shifted = synthesiser.shifted << 1 | is_high(MOSI);
  clocked = is_high(CLOCK);
  if (selected && is_high(SELECT) && !settings.dw1000) latch(synthesiser.shifted);
  if (is_high(SELECT)) dw1000.position = 0;
  selected = drives(SELECT) && !latched(SELECT);
  settle_inputs();
}

static bool speeds_agree(void) {
  struct termios2 line;
  double baud = CLOCK_HZ / (avr->data[UCSR0A] & 2 ? 8.0 : 16.0) / (avr->data[UBRR0L] + 1);
  return ioctl(terminal, TCGETS2, &line) == 0 && line.c_ospeed > 0.95 * baud && line.c_ospeed < 1.05 * baud;
}

static bool loses(int *count) {
  if (*count == 0 || settings.skip-- > 0) return false;
  --*count;
  return true;
}

static uint8_t outgoing[1024];
static size_t outgoing_count;

static void on_uart(avr_irq_t *, uint32_t byte, void *) {
  if (!loses(&settings.lose_out) && outgoing_count < sizeof outgoing) outgoing[outgoing_count++] = byte;
}

static void on_flow(avr_irq_t *, uint32_t full, void *) { uart_full = full; }

static void exchange_bytes(void) {
  bool agree = speeds_agree();
  /* At the wrong baud rate the host reads rubbish, and the board nothing. */
  if (!agree) memset(outgoing, 0x80, outgoing_count);
  if (outgoing_count && write(terminal, outgoing, outgoing_count) < 0) {
    /* Nobody is reading, as when a cable hangs loose. */
  }
  outgoing_count = 0;
  avr_irq_t *input = avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_INPUT);
  for (uint8_t byte; !uart_full && read(terminal, &byte, 1) == 1;) {
    if (agree && !loses(&settings.lose_in)) avr_raise_irq(input, byte);
  }
}

static void apply(const char *line) {
  static const struct { const char *name; int *value; } known[] = {
      {"vehicle", &settings.vehicle}, {"sense", &settings.sense}, {"ramp", &settings.ramp},
      {"echo", &settings.echo}, {"muxout", &settings.muxout}, {"pulses", &settings.pulses},
      {"halted", &settings.halted}, {"temperature_mv", &settings.temperature_mv},
      {"supply_mv", &settings.supply_mv}, {"pace", &settings.pace}, {"stretch", &settings.stretch},
      {"lose_in", &settings.lose_in}, {"lose_out", &settings.lose_out}, {"skip", &settings.skip},
      {"dw1000", &settings.dw1000},
  };
  for (size_t i = 0; i < sizeof known / sizeof *known; i++) {
    size_t length = strlen(known[i].name);
    if (!strncmp(line, known[i].name, length) && line[length] == '=') *known[i].value = atoi(line + length + 1);
  }
  if (!strncmp(line, "reset", 5)) {
    avr_reset(avr);
    uart_full = false;
  }
  avr_raise_irq(avr_io_getirq(avr, AVR_IOCTL_ADC_GETIRQ, ADC_IRQ_ADC0), settings.temperature_mv);
  avr_raise_irq(avr_io_getirq(avr, AVR_IOCTL_ADC_GETIRQ, ADC_IRQ_ADC1), settings.supply_mv);
  follow_outputs();
  if (!strncmp(line, "time", 4)) printf("time %.4f\n", milliseconds());
}

static void read_settings(void) {
  static char line[64];
  static size_t length;
  char letter;
  ssize_t got;
  while ((got = read(STDIN_FILENO, &letter, 1)) == 1) {
    if (letter != '\n' && length < sizeof line - 1) {
      line[length++] = letter;
      continue;
    }
    line[length] = 0;
    length = 0;
    apply(line);
  }
  if (got == 0) exit(0);
}

static void wait_out_slice(void) {
  static struct timespec due;
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  long long due_ns = due.tv_sec * 1000000000LL + due.tv_nsec + SLICE_CYCLES * 1000000000LL / CLOCK_HZ;
  long long now_ns = now.tv_sec * 1000000000LL + now.tv_nsec;
  if (due_ns < now_ns - 2000000) due_ns = now_ns;
  due = (struct timespec){due_ns / 1000000000, due_ns % 1000000000};
  clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &due, NULL);
}

static void never_sleep(avr_t *, avr_cycle_count_t) {}

/* Ends a sleep of the processor's, which would otherwise jump past the end of the slice. */
static avr_cycle_count_t end_slice(avr_t *, avr_cycle_count_t, void *) { return 0; }

static void run_slice(void) {
  static uint32_t ports;
  avr_cycle_count_t end = avr->cycle + SLICE_CYCLES;
  avr_cycle_timer_register(avr, SLICE_CYCLES, end_slice, NULL);
  while (avr->cycle < end) {
    if (avr_run(avr) >= cpu_Done) exit(1);
    uint32_t now = avr->data[DDRB] | avr->data[PORTB] << 8 | avr->data[DDRD] << 16 | (uint32_t)avr->data[PORTD] << 24;
    if (now != ports) follow_outputs();
    ports = now;
  }
}

static void load(const char *file) {
  uint32_t size, start;
  uint8_t *code = read_ihex_file(file, &size, &start);
  if (!code) exit(2);
  avr = avr_make_mcu_by_name("atmega328p");
  avr_init(avr);
  avr_loadcode(avr, code, size, start);
  avr->codeend = avr->flashend;
  avr->frequency = CLOCK_HZ;
  avr->vcc = avr->avcc = avr->aref = 5000;
  avr->sleep = never_sleep;
  avr->log = LOG_NONE;

  uint32_t flags = 0;
  avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &flags);
  avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT), on_uart, NULL);
  avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUT_XOFF), on_flow, NULL);
  avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_SPI_GETIRQ(0), SPI_IRQ_OUTPUT), on_spi, NULL);
}

static void open_terminal(void) {
  struct termios2 line;
  terminal = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
  if (terminal < 0 || grantpt(terminal) || unlockpt(terminal) || ioctl(terminal, TCGETS2, &line)) exit(2);
  line.c_iflag = line.c_oflag = line.c_lflag = 0;
  ioctl(terminal, TCSETS2, &line);
  printf("port %s\n", ptsname(terminal));
}

int main(int count, char **words) {
  if (count < 2) return 2;
  setvbuf(stdout, NULL, _IOLBF, 0);
  fcntl(STDIN_FILENO, F_SETFL, O_NONBLOCK);
  load(words[1]);
  for (int i = 1; i < count; i++) apply(words[i]);
  open_terminal();
  for (;;) {
    read_settings();
    if (!settings.halted) run_slice();
    exchange_bytes();
    wait_out_slice();
  }
}
