# §15.251(c) allows 4,000 sweeps a second. The model rounds inward, so that a cold reference does not take it
# under.
name: The slowest legal sweep
system: avis
duration: 500 ms
model:
  sweep: { from: 2950 MHz, to: 3250 MHz, rate: 4000/s }
conditions: { temperature: [-20 degC, 25 degC, 50 degC] }
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
