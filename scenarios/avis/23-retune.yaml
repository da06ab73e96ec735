# Between two vehicles the operator moves to another band.
name: A new plan over MQTT
system: avis
duration: 1200 ms
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
  - { at: 500 ms, configure: { sweep: { from: 3400 MHz, to: 3550 MHz } } }
  - { at: 700 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
  - { at: 750 ms, expect: { pin: D8, level: high, within: 30 ms } }
