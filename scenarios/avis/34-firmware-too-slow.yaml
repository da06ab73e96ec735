# A period of 4,001 cycles in place of 4,000 makes 3,999 sweeps a second.
name: One clock cycle too slow
system: avis
duration: 500 ms
firmware: firmware/too-slow.hex
radio: { kind: ramp-vco, from: 2950 MHz, slope: 1.2 MHz/us, ceiling: 3700 MHz }
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
expect: { violations: [avis.sweep-rate-min] }
