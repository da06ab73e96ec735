# §15.250(b) wants 50 MHz of bandwidth, and the DW1000's carrier-wave test has none. The model refuses it.
name: it refuses the carrier-wave test
system: uwb
duration: 300 ms
model: { mode: carrier-wave }
expect: { emits: false }
