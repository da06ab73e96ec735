# A reset releases the pin at once. Nothing keys for the second vehicle; the third comes after a new arm
# command.
name: The board resets
system: avis
duration: 1800 ms
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
  - { at: 250 ms, fault: board-reset, for: 5 ms }
  - { at: 250 ms, expect: { pin: D8, level: low, within: 1 us } }
  - { at: 600 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
  - { at: 750 ms, expect: { pin: D8, level: low, within: 0 ms } }
  - { at: 1100 ms, command: arm }
  - { at: 1300 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
  - { at: 1350 ms, expect: { pin: D8, level: high, within: 30 ms } }
