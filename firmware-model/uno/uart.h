/* The serial line: 1,000,000 baud, 8N1, with a ring of 256 bytes each way. */
#pragma once
#include <stdbool.h>
#include <stdint.h>

void uart_start(void);
bool uart_has_byte(void);
uint8_t uart_read(void);
/* Waits while the ring is full. */
void uart_write(uint8_t byte);
