/* A tag for a pulse radio: every 5 ms it sends FRAMES frames of 200 us, 300 us apart. */
#include <avr/io.h>
#include <util/delay.h>

#define ENABLE _BV(PB0) /* D8 */

int main(void) {
  DDRB = ENABLE;
  /* So that a pair straddles a whole millisecond of the run. */
  _delay_us(700);
  for (;;) {
    for (uint8_t frame = 0; frame < FRAMES; frame++) {
      PORTB |= ENABLE;
      _delay_us(200);
      PORTB &= ~ENABLE;
      _delay_us(300);
    }
    _delay_us(5000 - 500 * FRAMES);
  }
}
