// A vehicle reader on an ADF4158, wired as the reference bench. It sweeps 2950 to 3250 MHz 10,000 times a second while
// the sensor sees a vehicle. With BIT_BANGED it uses shiftOut on D5 and D6, and otherwise the SPI library.
#include <SPI.h>

const uint8_t SENSOR_PIN = 2, ENABLE_PIN = 8, LATCH_PIN = 10, DATA_PIN = 5, CLOCK_PIN = 6;
const uint8_t TEST_PIN = 4;  // High keys the radio with no vehicle.

void writeWord(uint32_t word) {
  digitalWrite(LATCH_PIN, LOW);
  for (int8_t shift = 24; shift >= 0; shift -= 8) {
#ifdef BIT_BANGED
    shiftOut(DATA_PIN, CLOCK_PIN, MSBFIRST, word >> shift);
#else
    SPI.transfer(word >> shift);
#endif
  }
  digitalWrite(LATCH_PIN, HIGH);
}

// With a 20 MHz PFD: 1000 steps of 100 ns and 300 kHz each.
void sweepFrom(uint16_t megahertz) {
  const uint32_t fraction = ((uint32_t)(megahertz % 20) << 25) / 20;
  writeWord(7);
  writeWord(1000UL << 3 | 6);
  writeWord(4UL << 19 | 31457UL << 3 | 5);
  writeWord(3UL << 19 | 1UL << 7 | 4);
  writeWord(3);
  writeWord(1UL << 22 | 1UL << 15 | 2UL << 3 | 2);
  writeWord((fraction & 0x1FFF) << 15 | 1);
  writeWord(1UL << 31 | (uint32_t)(megahertz / 20) << 15 | (fraction >> 13) << 3);
}

void selfTest() {
  digitalWrite(ENABLE_PIN, HIGH);
  delay(2);
  digitalWrite(ENABLE_PIN, LOW);
}

void setup() {
  Serial.begin(38400);
  pinMode(ENABLE_PIN, OUTPUT);
  digitalWrite(LATCH_PIN, HIGH);
  pinMode(LATCH_PIN, OUTPUT);
#ifdef BIT_BANGED
  pinMode(DATA_PIN, OUTPUT);
  pinMode(CLOCK_PIN, OUTPUT);
#else
  SPI.begin();
#endif
  sweepFrom(2950);
  Serial.println("ready");
}

void loop() {
  if (Serial.available()) {
    const long megahertz = Serial.parseInt();
    Serial.readStringUntil('\n');
    sweepFrom(megahertz);
    Serial.print("from ");
    Serial.println(megahertz);
  }
  if (digitalRead(TEST_PIN)) selfTest();
  digitalWrite(ENABLE_PIN, digitalRead(SENSOR_PIN));
}
