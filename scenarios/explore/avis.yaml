# The ranges over which the AVIS model is explored, with its plan as near the edges as it allows. Run as it stands, it
# is one car: txbench explore scenarios/explore/avis.yaml --board virtual
name: The AVIS model, for explore
system: avis
duration: 500 ms
model:
  sweep: { from: 2906.68 MHz, to: 3253.34 MHz, rate: 50000/s }
radio: { lock-time: 200 us }
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
explore:
  vehicles: 4
  temperature: [-20 degC, 50 degC]
  supply: [85 %, 115 %]
  bounce: [0 ms, 15 ms]
  faults: [host-freeze, link-down, broker-down, board-reset, lock-lost, sensor-stuck-off]
