# No emission is legal in a toy (§15.250(c)), and the sketch does not know where it is.
name: a sketch in a toy
system: uwb
duration: 100 ms
firmware: tag/tag.hex
installation: toy
expect: { violations: [uwb.installation] }
