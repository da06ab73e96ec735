# §15.251(e) with four lorries nose to tail: the first gaps never empty the field, and the last one does.
name: A convoy
system: avis
duration: 5 s
timeline:
  - { at: 100 ms, vehicle: { speed: 80 km/h, length: 16.5 m } }
  - { at: 900 ms, vehicle: { speed: 80 km/h, length: 16.5 m } }
  - { at: 1750 ms, vehicle: { speed: 80 km/h, length: 16.5 m } }
  - { at: 3 s, vehicle: { speed: 80 km/h, length: 16.5 m } }
