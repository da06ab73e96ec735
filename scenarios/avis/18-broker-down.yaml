# Gating never depended on MQTT: both vehicles are read, and the pin drops after each.
name: The broker goes away
system: avis
duration: 1200 ms
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
  - { at: 200 ms, fault: broker-down, for: 800 ms }
  - { at: 700 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
  - { at: 750 ms, expect: { pin: D8, level: high, within: 30 ms } }
