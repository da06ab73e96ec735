# The field strength has 1.3 dB to spare and the power is known to 2 dB, so the pass is shown as marginal.
name: A marginal pass
system: avis
duration: 500 ms
radio: { uncertainty: 2 dB }
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
expect: { violations: [] }
