# §15.215(c) asks for containment over temperature, and §15.31(e) for 85 % to 115 % of the supply. Each check
# names its worst corner.
name: Every corner
system: avis
duration: 500 ms
conditions:
  temperature: [-20 degC, 50 degC]
  supply: [85 %, 115 %]
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
