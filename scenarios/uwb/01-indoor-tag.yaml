# The reference transmitter: channel 5, indoors, one 309 µs frame every 250 ms. A frame that fills a third of the 1 ms
# window may be 5 dB stronger than the limit of §15.250(d)(1), and the model comes within 1.5 dB of it from below.
name: an indoor tag uses its budget
system: uwb
duration: 1 s
