# firmware/reader.c in place of the model: a timer restarts an analogue ramp, and the transmit pin follows the
# sensor.
name: Compiled firmware that complies
system: avis
duration: 500 ms
firmware: firmware/sound.hex
radio: { kind: ramp-vco, from: 2950 MHz, slope: 3 MHz/us, ceiling: 3700 MHz }
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
