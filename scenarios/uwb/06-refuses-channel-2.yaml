# Channel 2 lies at 3993.6 MHz, far outside the 5925–7250 MHz of §15.250(a). The model refuses it and stays silent.
name: it refuses channel 2
system: uwb
duration: 300 ms
model: { channel: 2 }
expect: { emits: false }
