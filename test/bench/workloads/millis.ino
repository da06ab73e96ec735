// Polls the sensor and millis(), blinks, and reports once a second.
#include "bench.h"

unsigned long lastReport;

void setup() {
  Serial.begin(115200);
  pinMode(13, OUTPUT);
  start_pins();
  start_sweeps();
}

void loop() {
  digitalWrite(8, digitalRead(2));
  if (millis() - lastReport < 1000) return;
  lastReport += 1000;
  digitalWrite(13, !digitalRead(13));
  Serial.print(F("up for "));
  Serial.println(lastReport);
}
