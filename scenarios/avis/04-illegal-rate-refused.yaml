# One sweep a second too few. The model names the clause and the nearest legal plan, and stays silent.
name: An illegal rate is refused
system: avis
duration: 500 ms
model:
  sweep: { from: 2950 MHz, to: 3250 MHz, rate: 3999/s }
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
expect: { emits: false }
