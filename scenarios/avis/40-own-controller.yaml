# controllers/simple.ts in place of the built-in model. It obeys any plan, so this one sweeps through a restricted band.
name: A controller of your own
system: avis
duration: 500 ms
model:
  module: controllers/simple.ts
  sweep: { from: 3200 MHz, to: 3300 MHz, rate: 10000/s }
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
expect: { violations: [avis.band, avis.occupied-band] }
