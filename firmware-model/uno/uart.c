#include "uart.h"

#include <avr/interrupt.h>

#define BAUD 1000000UL

typedef struct {
  uint8_t bytes[256];
  uint8_t head, tail;
} Ring;

static volatile Ring incoming, outgoing;

/* A byte that finds the ring full is lost, and its frame then fails its checksum. */
ISR(USART_RX_vect) {
  uint8_t head = incoming.head;
  incoming.bytes[head++] = UDR0;
  if (head != incoming.tail) incoming.head = head;
}

ISR(USART_UDRE_vect) {
  uint8_t tail = outgoing.tail;
  if (tail != outgoing.head) {
    UDR0 = outgoing.bytes[tail++];
    outgoing.tail = tail;
  }
  if (tail == outgoing.head) UCSR0B = _BV(RXCIE0) | _BV(RXEN0) | _BV(TXEN0);
}

void uart_start(void) {
  UCSR0A = _BV(U2X0);
  UCSR0C = _BV(UCSZ01) | _BV(UCSZ00);
  UBRR0 = F_CPU / 8 / BAUD - 1;
  UCSR0B = _BV(RXCIE0) | _BV(RXEN0) | _BV(TXEN0);
}

bool uart_has_byte(void) { return incoming.head != incoming.tail; }

uint8_t uart_read(void) {
  uint8_t tail = incoming.tail;
  uint8_t byte = incoming.bytes[tail];
  incoming.tail = tail + 1;
  return byte;
}

uint8_t uart_read_septets(uint8_t *septets, uint8_t room) {
  uint8_t first = incoming.tail, tail = first, waiting = incoming.head - first;
  for (uint8_t left = waiting < room ? waiting : room; left; left--, tail++) {
    uint8_t byte = incoming.bytes[tail];
    if (byte & 0x80) break;
    *septets++ = byte;
  }
  incoming.tail = tail;
  return tail - first;
}

void uart_write(uint8_t byte) {
  uint8_t head = outgoing.head;
  outgoing.bytes[head++] = byte;
  while (head == outgoing.tail) {
  }
  outgoing.head = head;
  UCSR0B = _BV(RXCIE0) | _BV(RXEN0) | _BV(TXEN0) | _BV(UDRIE0);
}
