# The second of the four bands of §15.251, between two restricted bands of §15.205(a).
name: The band from 3267 to 3332 MHz
system: avis
duration: 500 ms
model:
  sweep: { from: 3272 MHz, to: 3327 MHz, rate: 10000/s }
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
