# It stays on for 80 ms after the sensor clears, and the vehicle is out of the field after 50.
name: Firmware that lingers
system: avis
duration: 500 ms
firmware: firmware/lingering.hex
radio: { kind: ramp-vco, from: 2950 MHz, slope: 3 MHz/us, ceiling: 3700 MHz }
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
expect: { violations: [avis.gating] }
