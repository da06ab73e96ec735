# The ranges over which the UWB model is explored, asked for frames faster than it may send them. Run as it stands, it
# is 50 ms at 25 °C: txbench explore scenarios/explore/uwb.yaml --board virtual
name: The UWB model, for explore
system: uwb
duration: 50 ms
model: { interval: 1 ms }
explore:
  temperature: [-40 degC, 85 degC]
  supply: [85 %, 115 %]
  faults: [host-freeze, link-down, broker-down, board-reset, lock-lost]
  fault-time: [10 us, 100 ms]
