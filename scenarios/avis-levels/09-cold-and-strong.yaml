# The power rises as the radio cools and its supply climbs. It passes at 25 °C, and the verdict names the corner that
# fails.
name: Stronger in the cold
system: avis
duration: 500 ms
radio: { drift: [-0.025 dB/degC, 1.5 dB/V] }
conditions: { temperature: [-15 degC, 25 degC], supply: [100 %, 108 %] }
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
expect: { violations: [avis.field-strength] }
