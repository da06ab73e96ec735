# No firmware can tell a stuck sensor from a waiting vehicle. The model latches off in the end, but §15.251(e)
# is about the vehicle and not the sensor, so the bench reports what was emitted until then.
name: A sensor that sticks on
system: avis
duration: 2 s
model:
  max-presence: 1 s
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
  - { at: 200 ms, fault: sensor-stuck-on }
  - { at: 1300 ms, expect: { pin: D8, level: low, within: 0 ms } }
expect: { violations: [avis.gating] }
