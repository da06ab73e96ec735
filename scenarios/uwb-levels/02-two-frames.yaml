# No whole millisecond of the run holds more than one frame, but the window that starts with a pair holds both.
name: Two frames in one millisecond
system: uwb
duration: 50 ms
firmware: firmware/paired.hex
radio:
  kind: pulse
  centre: 6500 MHz
  bandwidth: 500 MHz
  density: -35 dBm/MHz
  prf: 64 MHz
expect: { violations: [uwb.average] }
