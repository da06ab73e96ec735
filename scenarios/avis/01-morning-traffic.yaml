# The reference bench at work: a car, a lorry and a motorcycle pass, and the model sweeps only for them.
name: Morning traffic
system: avis
duration: 3 s
model:
  sweep: { from: 2950 MHz, to: 3250 MHz, rate: 10000/s }
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
  - { at: 800 ms, vehicle: { speed: 80 km/h, length: 16.5 m } }
  - { at: 2200 ms, vehicle: { speed: 120 km/h, length: 2.1 m } }
