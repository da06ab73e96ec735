# The sensor chatters for 10 ms at each change. The model waits for the arrival to settle, and releases on the
# first drop.
name: A bouncing sensor
system: avis
duration: 500 ms
site:
  sensor: { bounce: 10 ms }
timeline:
  - { at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }
