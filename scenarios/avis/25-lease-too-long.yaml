# The vehicle needs 50 ms from the sensor to the edge of the field. A lease of 200 ms cannot cover a frozen
# host.
name: A lease that outlasts the vehicle
system: avis
duration: 800 ms
board: { lease: 200 ms }
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
  - { at: 320 ms, fault: host-freeze, for: 400 ms }
expect: { violations: [avis.gating] }
