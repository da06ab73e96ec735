# An unlocked VCO may wander into a restricted band. The board drops the pin within microseconds, and the model
# latches off.
name: The synthesiser loses lock
system: avis
duration: 1200 ms
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
  - { at: 250 ms, fault: lock-lost, for: 10 ms }
  - { at: 250 ms, expect: { pin: D8, level: low, within: 20 us } }
  - { at: 700 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
  - { at: 850 ms, expect: { pin: D8, level: low, within: 0 ms } }
