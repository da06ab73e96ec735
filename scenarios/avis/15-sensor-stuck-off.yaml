# The safe way for a sensor to fail: the vehicle passes unread.
name: A sensor that sticks off
system: avis
duration: 500 ms
timeline:
  - { at: 0 ms, fault: sensor-stuck-off }
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
expect: { emits: false }
