# The model passes, but the real transmitter, measured at 3 m, is stronger than the scenario says.
name: A trace that fails what the model passes
system: avis
duration: 500 ms
traces:
  - { file: lab/stopped.csv, distance: 3 m, antenna-factor: 30.7 dB/m, rbw: 1 MHz, detector: average, sweep: stopped }
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
expect: { violations: [avis.field-strength] }
