# Fifty microseconds of emission with no vehicle. §15.251(e) grants no grace time.
name: Firmware that tests itself at power-up
system: avis
duration: 500 ms
firmware: firmware/self-testing.hex
radio: { kind: ramp-vco, from: 2950 MHz, slope: 3 MHz/us, ceiling: 3700 MHz }
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
expect: { violations: [avis.gating] }
