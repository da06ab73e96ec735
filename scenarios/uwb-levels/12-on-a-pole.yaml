# Every level passes, but §15.250(c) prohibits fixed outdoor infrastructure.
name: A fixed outdoor anchor
system: uwb
duration: 50 ms
firmware: firmware/single.hex
radio:
  kind: pulse
  centre: 6500 MHz
  bandwidth: 500 MHz
  density: -35 dBm/MHz
  prf: 64 MHz
installation: fixed-outdoor
expect: { violations: [uwb.installation] }
