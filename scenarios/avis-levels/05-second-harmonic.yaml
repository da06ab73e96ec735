# The 2nd harmonic, from 5900 to 6500 MHz, is in no restricted band, but over the 100 µV/m allowed outside the sweep.
name: A 2nd harmonic over the limit
system: avis
duration: 500 ms
radio:
  harmonics:
    - { order: 2, level: -25 dBc }
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
expect: { violations: [avis.out-of-sweep] }
