# A spur 25 dB over the UWB limit passes when it comes from digital circuitry, which §15.250(d)(5) holds to §15.209.
name: Emissions of digital circuitry
system: uwb
duration: 50 ms
firmware: firmware/single.hex
radio:
  kind: pulse
  centre: 6500 MHz
  bandwidth: 500 MHz
  density: -35 dBm/MHz
  prf: 64 MHz
  spurs:
    - { frequency: 1248 MHz, level: 45 dBuV/m, source: digital }
    - { frequency: 48 MHz, level: 32 dBuV/m, source: digital }
expect: { violations: [] }
