# The same channel is legal on a board whose pulse is measured as narrow enough for §15.250(a).
name: it accepts a narrower channel 7
system: uwb
duration: 300 ms
model: { channel: 7 }
radio:
  bandwidth: { channel-7: 1050 MHz }
