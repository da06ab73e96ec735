# Sound logic on a badly laid-out site: the sensor sees the vehicle a metre before the antenna does.
name: A sensor that sees beyond the field
system: avis
duration: 600 ms
site:
  field: [-2 m, 2 m]
  sensor: { zone: [-3 m, 0.5 m] }
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
expect: { violations: [avis.gating] }
