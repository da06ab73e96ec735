# The narrowest band is 6.8 MHz wide, and the guard at each edge takes a good part of it.
name: The band from 3339 to 3345.8 MHz
system: avis
duration: 500 ms
model:
  sweep: { from: 3341.5 MHz, to: 3343.5 MHz, rate: 4000/s }
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
