/* The part of the Firmata protocol that johnny-five needs for its handshake and for plain pins. */
#pragma once
#include <stdint.h>

/* The version and the firmware's name, as a Firmata board sends them after a reset. */
void firmata_greet(void);
void firmata_receive(uint8_t byte);
/* Sends the reports that are due. To be called once an epoch. */
void firmata_epoch(void);
