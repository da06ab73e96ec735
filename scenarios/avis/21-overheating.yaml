# The guard band covers drift up to 50 °C. Beyond that the model latches off, and the second vehicle passes
# unread.
name: The cabinet overheats
system: avis
duration: 1500 ms
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
  - { at: 500 ms, conditions: { temperature: 70 degC } }
  - { at: 1 s, vehicle: { speed: 108 km/h, length: 4.5 m } }
  - { at: 1150 ms, expect: { pin: D8, level: low, within: 0 ms } }
