# The ramp ends 10 MHz under the edge at 25 °C. At 85 °C it has drifted into the restricted band from 3260 MHz.
name: A VCO that drifts into a gap
system: avis
duration: 500 ms
firmware: firmware/sound.hex
radio: { kind: ramp-vco, from: 2950 MHz, slope: 3 MHz/us, ceiling: 3700 MHz, drift: 70 ppm/degC }
conditions: { temperature: [25 degC, 85 degC] }
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
expect: { violations: [avis.band, avis.occupied-band] }
