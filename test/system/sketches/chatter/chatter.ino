// What is often still on a board from its last project.
void setup() { Serial.begin(BAUD); }

void loop() {
  Serial.println("humidity: 41 %");
  delay(50);
}
