# After a reset of the board the model waits to be armed again. When the DW1000 loses lock, it latches off.
name: a reset and a lost lock
system: uwb
duration: 600 ms
model: { interval: 20 ms }
timeline:
  - { at: 50 ms, fault: board-reset }
  - { at: 400 ms, command: arm }
  - { at: 500 ms, fault: lock-lost, for: 1 ms }
