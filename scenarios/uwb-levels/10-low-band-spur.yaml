# At and below 960 MHz the limits of §15.209 hold: 150 µV/m here.
name: A spur below 960 MHz
system: uwb
duration: 50 ms
firmware: firmware/single.hex
radio:
  kind: pulse
  centre: 6500 MHz
  bandwidth: 500 MHz
  density: -35 dBm/MHz
  prf: 64 MHz
  spurs:
    - { frequency: 124.8 MHz, level: 200 uV/m }
expect: { violations: [uwb.low-band] }
