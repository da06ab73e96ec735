/* The serial line: 1,000,000 baud, 8N1, with a ring of 256 bytes each way. */
#pragma once
#include <stdbool.h>
#include <stdint.h>

void uart_start(void);
bool uart_has_byte(void);
uint8_t uart_read(void);
/* Reads up to `room` bytes, for as long as they are waiting and below 0x80. Returns how many. */
uint8_t uart_read_septets(uint8_t *septets, uint8_t room);
/* Waits while the ring is full. */
void uart_write(uint8_t byte);
