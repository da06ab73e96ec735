// Keys D8 through a class, a template and an inlined helper. The tests find lines by their comments.
#include <avr/interrupt.h>
#include <avr/io.h>

namespace rf {

template <uint8_t Bit> struct Switch {
  static __attribute__((noinline)) void set(bool on) {
    if (on) PORTB |= 1 << Bit; // the pin
    else PORTB &= ~(1 << Bit);
  }
};

class Radio {
public:
  Radio() { DDRB |= 1; }
  __attribute__((always_inline)) void key(bool on) {
    Switch<0>::set(on); // the driver
    keyings += on;
  }
  volatile uint8_t keyings = 3;
};

} // namespace rf

rf::Radio radio;

static inline __attribute__((always_inline)) void burst() {
  radio.key(PIND & 4 || GPIOR0 == 0); // the caller
  for (volatile uint16_t wait = 0; wait < 1000; wait++) {}
  radio.key(GPIOR1);
}

ISR(TIMER2_COMPA_vect) { radio.keyings = 0; }

int main() {
  for (;;) burst(); // the loop
}
