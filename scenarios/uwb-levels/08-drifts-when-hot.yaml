# The upper −10 dB point has 5 MHz to spare at 25 °C, and drifts past 7250 MHz at 85 °C.
name: Past the edge when hot
system: uwb
duration: 50 ms
firmware: firmware/single.hex
radio:
  kind: pulse
  centre: 6995 MHz
  bandwidth: 500 MHz
  density: -37 dBm/MHz
  prf: 64 MHz
  drift: 20 ppm/degC
conditions: { temperature: [-20 degC, 25 degC, 85 degC] }
expect: { violations: [uwb.band] }
