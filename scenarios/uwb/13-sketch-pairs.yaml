# Smart power trusts that frames are 1 ms apart. Two in a row put the sketch over §15.250(d)(1).
name: two boosted frames in one window
system: uwb
duration: 100 ms
firmware: tag/tag.hex
timeline:
  - { at: 30 ms, serial: "pairs\n" }
expect: { violations: [uwb.average] }
