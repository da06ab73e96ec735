# In 3 MHz the limit is −24.4 dBm. Dense pulses that pass in 50 MHz fail there, because they add up as noise does.
name: The peak in a narrow RBW
system: uwb
duration: 50 ms
firmware: firmware/single.hex
radio:
  kind: pulse
  centre: 6500 MHz
  bandwidth: 500 MHz
  density: -35 dBm/MHz
  prf: 64 MHz
method: { rbw: 3 MHz }
expect: { violations: [uwb.peak] }
