# At 200 km/h a motorcycle leaves the field 27 ms after it leaves the sensor. The release has to fit in that.
name: Highway speed
system: avis
duration: 400 ms
timeline:
  - { at: 100 ms, vehicle: { speed: 200 km/h, length: 2 m } }
