# Many DW1000 examples use channel 2. It lies outside §15.250(a), where the limit is 10 dB lower too.
name: a sketch on channel 2
system: uwb
duration: 100 ms
firmware: tag/tag.hex
timeline:
  - { at: 30 ms, serial: "channel 2\n" }
expect: { violations: [uwb.band, uwb.average, uwb.peak-window] }
