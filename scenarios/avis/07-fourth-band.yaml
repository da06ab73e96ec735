# The highest band of §15.251. The restricted band from 3600 MHz begins at its edge.
name: The band from 3358 to 3600 MHz
system: avis
duration: 500 ms
model:
  sweep: { from: 3370 MHz, to: 3590 MHz, rate: 20000/s }
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
