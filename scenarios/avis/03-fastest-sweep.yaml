# §15.251(c) allows 50,000 sweeps a second. The model rounds inward, so that a hot reference does not take it
# over.
name: The fastest legal sweep
system: avis
duration: 500 ms
model:
  sweep: { from: 2950 MHz, to: 3250 MHz, rate: 50000/s }
conditions: { temperature: [-20 degC, 25 degC, 50 degC] }
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
