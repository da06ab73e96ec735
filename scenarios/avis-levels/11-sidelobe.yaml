# A pattern from a file. Its main beam is well clear of the horizon, but a sidelobe lies along it.
name: A sidelobe on the horizon
system: avis
duration: 500 ms
antenna: { file: lab/horn.csv, elevation: -60 deg }
radio: { power: -43 dBm }
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
expect: { violations: [avis.horizontal, avis.label] }
