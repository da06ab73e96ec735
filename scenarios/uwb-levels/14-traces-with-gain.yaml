# The same traces fail once the antenna has 3 dBi: the limits are on EIRP.
name: Conducted traces into an antenna with gain
system: uwb
antenna: { gain: 3 dBi }
traces:
  - {
      file: lab/rms.csv,
      kind: conducted,
      cable-loss: 0.5 dB,
      rbw: 1 MHz,
      detector: rms,
      mode: max-hold,
      sweep-time: 201 ms,
    }
  - { file: lab/peak.csv, kind: conducted, cable-loss: 0.5 dB, rbw: 1 MHz, detector: peak, mode: max-hold }
expect: { violations: [uwb.average, uwb.peak] }
