# The 41st harmonic of a 38.4 MHz clock meets the limit in 1 MHz, but not the one in 1 kHz that protects GPS.
name: A spur in a GPS band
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
    - { frequency: 1574.4 MHz, level: -80 dBm }
expect: { violations: [uwb.gps] }
