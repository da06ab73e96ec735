// Times each sweep by polling micros().
unsigned long lastSweep;

void setup() {
  pinMode(8, OUTPUT);
  pinMode(9, OUTPUT);
}

void loop() {
  if (micros() - lastSweep < 100) return;
  lastSweep += 100;
  digitalWrite(9, HIGH);
  digitalWrite(9, LOW);
  digitalWrite(8, digitalRead(2));
}
