# At −40° the edge of the beam reaches the horizontal wedge, and the aim is inside the angle on the label.
name: A horn aimed too high
system: avis
duration: 500 ms
antenna: { elevation: -40 deg }
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
expect: { violations: [avis.horizontal, avis.label] }
