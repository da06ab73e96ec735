# The carrier turns back 2 MHz short of the edge, but the sidebands of its flyback reach 3 MHz.
name: Sidebands past the edge
system: avis
duration: 500 ms
firmware: ../avis/firmware/sound.hex
radio: { kind: ramp-vco, from: 2958 MHz, slope: 3 MHz/us, ceiling: 3700 MHz }
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
expect: { violations: [avis.occupied-band] }
