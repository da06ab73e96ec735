# The search of §15.251(b) ends at 20 GHz. The restricted bands go on, and the 7th harmonic lands in two of them.
name: A harmonic in a restricted band
system: avis
duration: 500 ms
radio:
  harmonics:
    - { order: 7, level: -12 dBc }
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
expect: { violations: [avis.restricted-bands] }
