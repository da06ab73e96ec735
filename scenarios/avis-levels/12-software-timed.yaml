# Sweeps of uneven length, averaged while they run. The worst 100 ms is found among them, and the stopped figure is
# given too.
name: A software-timed sweep, measured running
system: avis
duration: 500 ms
firmware: firmware/jittery.hex
radio: { kind: ramp-vco, from: 2950 MHz, slope: 2.5 MHz/us, ceiling: 3700 MHz, power: -25 dBm }
method: { sweep: running }
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
expect: { violations: [] }
