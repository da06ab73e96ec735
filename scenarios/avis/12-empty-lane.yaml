# Armed, with no vehicle: §15.251(e) allows nothing at all, not even at power-up.
name: An empty lane
system: avis
duration: 2 s
expect: { emits: false }
