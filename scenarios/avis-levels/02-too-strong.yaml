# Two decibels more than the reference bench is over 3000 µV/m with the sweep stopped, as §15.31(c) has it measured.
name: Too strong with the sweep stopped
system: avis
duration: 500 ms
radio: { power: -40 dBm }
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
expect: { violations: [avis.field-strength] }
