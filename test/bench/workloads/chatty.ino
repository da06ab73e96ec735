// Keeps the buses full: polls a register over SPI without a pause, and prints as fast as the serial line takes it.
#include "bench.h"
#include <SPI.h>

unsigned long polls;

void setup() {
  Serial.begin(115200);
  SPI.begin();
  start_pins();
  start_sweeps();
}

void loop() {
  byte status = 0;
  SPI.beginTransaction(SPISettings(8000000, MSBFIRST, SPI_MODE0));
  digitalWrite(SS, LOW);
  for (byte i = 0; i < 6; i++) status |= SPI.transfer(i);
  digitalWrite(SS, HIGH);
  SPI.endTransaction();
  digitalWrite(8, digitalRead(2));
  polls += 1 + status;
  if (Serial.availableForWrite() > 16) Serial.println(polls);
}
