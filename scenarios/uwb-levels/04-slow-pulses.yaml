# The same energy in a 64th as many pulses. The average passes and the peak does not.
name: Few, strong pulses
system: uwb
duration: 50 ms
firmware: firmware/single.hex
radio:
  kind: pulse
  centre: 6500 MHz
  bandwidth: 500 MHz
  density: -35 dBm/MHz
  prf: 1 MHz
expect: { violations: [uwb.peak] }
