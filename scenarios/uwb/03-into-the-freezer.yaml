# A pallet tag goes from a loading bay into a freezer. The back-off lands before the first frame that needs it.
name: the temperature drops between two frames
system: uwb
duration: 300 ms
model: { interval: 20 ms }
timeline:
  - { at: 110 ms, conditions: { temperature: -25 degC } }
