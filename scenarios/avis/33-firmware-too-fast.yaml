# A period of 319 cycles in place of 320 makes 50,157 sweeps a second.
name: One clock cycle too fast
system: avis
duration: 500 ms
firmware: firmware/too-fast.hex
radio: { kind: ramp-vco, from: 2950 MHz, slope: 15 MHz/us, ceiling: 3700 MHz }
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
expect: { violations: [avis.sweep-rate-max] }
