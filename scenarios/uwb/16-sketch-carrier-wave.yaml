# A test mode that was left in the product: a carrier fails §15.250(b), and puts all its power into one megahertz.
name: a sketch in the carrier-wave test
system: uwb
duration: 100 ms
firmware: tag/tag.hex
timeline:
  - { at: 50 ms, serial: "carrier\n" }
expect: { violations: [uwb.bandwidth, uwb.average] }
