# The link is down just as the vehicle leaves the sensor, so the host never hears that edge. The pin still drops
# in time.
name: The serial link drops
system: avis
duration: 1200 ms
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
  - { at: 330 ms, fault: link-down, for: 8 ms }
  - { at: 700 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
  - { at: 750 ms, expect: { pin: D8, level: high, within: 30 ms } }
