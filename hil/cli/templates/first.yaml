# A car passes the reference bench. Run it with: txbench run
name: A car at highway speed
system: avis
duration: 600 ms

# The built-in model is under test. To judge your own firmware, replace this block with its image and wiring:
#   firmware: ../build/reader.elf
#   radio: { kind: adf4158, enable: D8, select: D10 }
model:
  sweep: { from: 2950 MHz, to: 3250 MHz, rate: 10000/s }

site:
  field: [-2 m, 2 m]
  sensor: { pin: D2, zone: [-0.5 m, 0.5 m] }
# Lists run every combination, on a simulated board:
#   conditions: { temperature: [-20 degC, 50 degC], supply: [85 %, 115 %] }
timeline:
  - at: 100 ms
    vehicle: { speed: 108 km/h, length: 4.5 m }
