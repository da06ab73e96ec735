/* Firmata's plain pins. */
#pragma once
#include <stdbool.h>
#include <stdint.h>

enum { MODE_INPUT, MODE_OUTPUT, MODE_ANALOG, MODE_PULLUP = 0x0B };

/* Names the pins, one bit each, that Firmata's modes and writes must leave alone. */
void gpio_reserve(uint32_t pins);
bool gpio_is_reserved(uint8_t pin);
void gpio_set_mode(uint8_t pin, uint8_t mode);
void gpio_write(uint8_t pin, bool high);
void gpio_write_port(uint8_t port, uint8_t levels);
void gpio_report(uint8_t port, bool reported);
/* Reports each port whose inputs have changed. */
void gpio_send_changes(void);
/* Lets go of every free pin, and ends all reports. */
void gpio_reset(void);
