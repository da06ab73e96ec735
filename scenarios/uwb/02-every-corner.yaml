# §15.250(a) holds "over expected variations in temperature and supply voltage". At −40 °C and 115 % the DW1000 is
# 5.9 dB stronger than at 25 °C and 3.3 V, so the model reads both before each frame and backs off.
name: it backs off when cold
system: uwb
duration: 300 ms
conditions:
  temperature: [-40 degC, 25 degC, 85 degC]
  supply: [85 %, 100 %, 115 %]
