# The same two frames on centres far apart: with hopping active, each frequency sees only one.
name: A pair of frames that hops
system: uwb
duration: 50 ms
firmware: firmware/paired.hex
radio:
  kind: pulse
  centre: [6250 MHz, 6900 MHz]
  bandwidth: 500 MHz
  density: -35 dBm/MHz
  prf: 64 MHz
expect: { violations: [] }
