# The model stops running while it is keyed. The board's lease drops the pin within 20 ms, and the next vehicle
# is read as usual.
name: The host freezes
system: avis
duration: 1200 ms
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
  - { at: 300 ms, fault: host-freeze, for: 200 ms }
  - { at: 300 ms, expect: { pin: D8, level: low, within: 21 ms } }
  - { at: 700 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
  - { at: 750 ms, expect: { pin: D8, level: high, within: 30 ms } }
