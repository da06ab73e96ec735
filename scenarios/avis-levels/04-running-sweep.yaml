# Averaged while it sweeps, a transmitter 32 dB stronger seems to pass. Its peak does not, by either method.
name: A strong sweep, measured running
system: avis
duration: 500 ms
radio: { power: -10 dBm }
method: { sweep: running }
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
expect: { violations: [avis.peak] }
