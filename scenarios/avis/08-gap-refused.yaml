# Both ends are legal, but the sweep would cross the restricted band from 3260 to 3267 MHz.
name: A sweep across a gap is refused
system: avis
duration: 500 ms
model:
  sweep: { from: 3200 MHz, to: 3300 MHz, rate: 10000/s }
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
expect: { emits: false }
