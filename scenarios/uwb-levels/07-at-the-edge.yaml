# Centred 20 MHz under the edge, neither the −10 dB band nor the 50 MHz window around the peak fits.
name: Too near the edge
system: uwb
duration: 50 ms
firmware: firmware/single.hex
radio:
  kind: pulse
  centre: 7230 MHz
  bandwidth: 60 MHz
  density: -42 dBm/MHz
  prf: 64 MHz
expect: { violations: [uwb.band, uwb.peak-window] }
