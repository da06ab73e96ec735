/* The part of the Firmata protocol that johnny-five needs for its handshake and for plain pins. */
#pragma once

/* The version and the firmware's name, as a Firmata board sends them after a reset. */
void firmata_greet(void);
/* Takes at least one byte from the serial line, which must have one. */
void firmata_receive(void);
/* Sends the reports that are due. To be called once an epoch. */
void firmata_epoch(void);
