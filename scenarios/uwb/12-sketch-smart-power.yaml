# An Arduino sketch at Decawave's smart-power setting: 6 dB of boost for a 178 µs frame, once in each window.
name: a sketch with smart power
system: uwb
duration: 100 ms
firmware: tag/tag.hex
timeline:
  - { at: 0 ms, expect: { line: device DECA0130, within: 20 ms } }
  - { at: 0 ms, expect: { pin: D7, level: high, within: 30 ms } }
