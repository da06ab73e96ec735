# Weak enough to meet the horizontal limit in every direction, it still breaks §15.251(d), which asks for a
# directional antenna.
name: An antenna that is not directional
system: avis
duration: 500 ms
radio: { power: -45 dBm }
antenna: { kind: isotropic }
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
expect: { violations: [avis.antenna] }
