// Reads a voltage, prints it, dims a lamp and waits in delay(). An interrupt follows the sensor.
#include "bench.h"

byte brightness;

void setup() {
  Serial.begin(115200);
  start_pins();
  start_sweeps();
  attachInterrupt(digitalPinToInterrupt(2), follow_presence, CHANGE);
}

void loop() {
  Serial.println(analogRead(A5) * 5.0 / 1024, 3);
  analogWrite(5, brightness++);
  delay(10);
}
