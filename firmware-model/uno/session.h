/* A session is the host's hold on the radio. It begins with a setup frame, and ends if a command goes missing. */
#pragma once
#include <stdint.h>

/* Takes what stands between the SysEx identifier and the end of the message. */
void session_receive(uint8_t *frame, uint8_t length);
void session_end(void);
void session_send_status(void);
