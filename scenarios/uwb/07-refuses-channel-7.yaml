# Channel 7 has the centre of channel 5, but the standard's pulse for it is 1408 MHz wide and reaches below 5925 MHz.
name: it refuses channel 7
system: uwb
duration: 300 ms
model: { channel: 7 }
expect: { emits: false }
