// A DW1000 tag with no driver library, wired CS D10, RST D9, IRQ D2. It blinks every 20 ms on channel 5 at
// Decawave's smart-power setting. Lines on its serial port talk it into the usual mistakes.
#include <SPI.h>

const uint8_t SELECT_PIN = 10, RESET_PIN = 9, IRQ_PIN = 2;
const uint8_t MUTE_PIN = 4;  // High stops the blinks.
const uint8_t SENT_PIN = 7;  // High once the chip has reported a frame.
const uint8_t BATTERY_PIN = A0;

enum File : uint8_t {
  DEV_ID = 0x00, TX_FCTRL = 0x08, DX_TIME = 0x0A, SYS_CTRL = 0x0D, SYS_MASK = 0x0E, SYS_STATUS = 0x0F,
  TX_POWER = 0x1E, CHAN_CTRL = 0x1F, RF_CONF = 0x28, TX_CAL = 0x2A, FS_CTRL = 0x2B, DIG_DIAG = 0x2F
};
const uint8_t TXSTRT = 0x02, TXFRS = 0x80;

volatile bool sent = false;
uint8_t framesPerBlink = 1;
unsigned long lastBlinkMs = 0;
String line;

uint32_t transfer(uint8_t command, File file, uint8_t index, uint32_t value, uint8_t length) {
  uint32_t answer = 0;
  digitalWrite(SELECT_PIN, LOW);
  SPI.transfer(command | 0x40 | file);
  SPI.transfer(index);
  for (uint8_t byte = 0; byte < length; byte++) answer |= (uint32_t)SPI.transfer(value >> (8 * byte)) << (8 * byte);
  digitalWrite(SELECT_PIN, HIGH);
  return answer;
}

void write(File file, uint8_t index, uint32_t value, uint8_t length) { transfer(0x80, file, index, value, length); }

void useChannel5() {
  write(FS_CTRL, 0x07, 0x0800041D, 4);
  write(FS_CTRL, 0x0B, 0xBE, 1);
  write(RF_CONF, 0x0C, 0x1E3FE3, 3);
  write(TX_CAL, 0x0B, 0xC0, 1);
  write(CHAN_CTRL, 0, 0x4A480055, 4);
  write(TX_POWER, 0, 0x25456585, 4);
}

void useChannel2() {
  write(FS_CTRL, 0x07, 0x08400508, 4);
  write(FS_CTRL, 0x0B, 0x26, 1);
  write(RF_CONF, 0x0C, 0x045CA0, 3);
  write(TX_CAL, 0x0B, 0xC2, 1);
  write(CHAN_CTRL, 0, 0x4A480022, 4);
  write(TX_POWER, 0, 0x07274767, 4);
}

void onInterrupt() { sent = true; }

void sendFrame() {
  sent = false;
  write(SYS_CTRL, 0, TXSTRT, 1);
  for (unsigned long startMs = millis(); !sent && millis() - startMs < 10;) continue;
  write(SYS_STATUS, 0, TXFRS, 1);
  digitalWrite(SENT_PIN, sent);
}

void startCarrier() { write(TX_CAL, 0x0C, 0x13, 1); }

// One frame every 1 ms, which is how a test laboratory measures smart power.
void startContinuousFrames() {
  framesPerBlink = 0;
  write(DX_TIME, 0, 124800, 4);
  write(DIG_DIAG, 0x24, 0x10, 1);
  write(SYS_CTRL, 0, TXSTRT, 1);
}

void obey() {
  if (line == "channel 2") useChannel2();
  else if (line == "pairs") framesPerBlink = 2;
  else if (line == "carrier") startCarrier();
  else if (line == "continuous") startContinuousFrames();
  else if (line == "battery") line += " " + String(analogRead(BATTERY_PIN));
  else line = "unknown";
  Serial.println("ok: " + line);
  line = "";
}

void setup() {
  Serial.begin(38400);
  pinMode(SENT_PIN, OUTPUT);
  SPI.begin();
  SPI.beginTransaction(SPISettings(2000000, MSBFIRST, SPI_MODE0));
  pinMode(RESET_PIN, OUTPUT);
  delay(1);
  pinMode(RESET_PIN, INPUT);
  delay(5);
  Serial.print("device ");
  Serial.println(transfer(0, DEV_ID, 0, 0, 4), HEX);
  useChannel5();
  write(TX_FCTRL, 0, 0x0016400C, 4);  // 12 bytes at 6.8 Mb/s and 64 MHz, after 128 symbols: 178.4 µs.
  write(SYS_MASK, 0, TXFRS, 1);
  attachInterrupt(digitalPinToInterrupt(IRQ_PIN), onInterrupt, RISING);
}

void loop() {
  if (Serial.available()) {
    char letter = Serial.read();
    if (letter == '\n') obey();
    else if (letter != '\r') line += letter;
  }
  if (millis() - lastBlinkMs < 20 || digitalRead(MUTE_PIN)) return;
  lastBlinkMs = millis();
  for (uint8_t frame = 0; frame < framesPerBlink; frame++) sendFrame();
}
