# 40 MHz is not wideband. Hopping across 400 MHz does not help: §15.250(b) is measured with it stopped.
name: Narrow hops
system: uwb
duration: 50 ms
firmware: firmware/single.hex
radio:
  kind: pulse
  centre: [6300 MHz, 6500 MHz, 6700 MHz]
  bandwidth: 40 MHz
  density: -35 dBm/MHz
  prf: 64 MHz
expect: { violations: [uwb.bandwidth] }
