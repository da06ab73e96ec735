# A car waits under the antenna for three seconds. It is in the field all the while, so the model keeps
# sweeping.
name: A vehicle stops at the barrier
system: avis
duration: 6 s
timeline:
  - at: 100 ms
    vehicle: { speed: 20 km/h, length: 4.5 m, stop: { front: 1.5 m, for: 3 s } }
  - { at: 3500 ms, expect: { pin: D8, level: high, within: 0 ms } }
