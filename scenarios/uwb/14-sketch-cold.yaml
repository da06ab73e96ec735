# The sketch has no back-off. It passes at 25 °C, and the corner at −20 °C is the one that fails.
name: a sketch that does not back off
system: uwb
duration: 100 ms
firmware: tag/tag.hex
conditions: { temperature: [25 degC, -20 degC] }
expect: { violations: [uwb.average] }
