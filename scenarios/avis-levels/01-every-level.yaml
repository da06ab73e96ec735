# With harmonics, a spur and a noise floor declared, every level check has something to judge.
name: Every level within its limit
system: avis
duration: 500 ms
radio:
  harmonics:
    - { order: 2, level: -35 dBc }
    - { order: 3, level: -45 dBc }
  spurs:
    - { frequency: 2800 MHz, level: -80 dBm }
  noise-floor: -95 dBm/MHz
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
expect: { violations: [] }
