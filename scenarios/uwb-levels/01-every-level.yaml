# A 200 µs frame earns 7 dB in the 1 ms average. With a harmonic, a spur and a floor declared, every check is
# assessed.
name: Every level within its limit
system: uwb
duration: 50 ms
firmware: firmware/single.hex
radio:
  kind: pulse
  centre: 6500 MHz
  bandwidth: 500 MHz
  density: -35 dBm/MHz
  prf: 64 MHz
  harmonics:
    - { order: 2, level: -30 dBc }
  spurs:
    - { frequency: 38.4 MHz, level: 30 dBuV/m }
  noise-floor: -90 dBm/MHz
expect: { violations: [] }
