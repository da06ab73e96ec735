# Asked for a frame every 500 µs, the model stretches the interval until no 1 ms window can hold parts of two. A host
# that freezes and then catches up does not bunch them, and neither does a line that goes down.
name: frames never share a window
system: uwb
duration: 500 ms
model: { interval: 500 us }
timeline:
  - { at: 20 ms, fault: host-freeze, for: 30 ms }
  - { at: 80 ms, fault: link-down, for: 5 ms }
