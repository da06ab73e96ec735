# At 110 kb/s a frame lasts 3.5 ms and fills the window of §15.250(e)(1), so it gets no boost. The antenna's gain
# counts as well, since the limits are on EIRP.
name: long frames through an antenna with gain
system: uwb
duration: 500 ms
model: { data-rate: 110 kb/s, preamble: 2048, interval: 50 ms }
antenna: { kind: isotropic, gain: 3 dBi }
installation: ship
