# No board or firmware: an RMS trace and a peak trace, taken by cable from the antenna port.
name: Conducted traces
system: uwb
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
expect: { violations: [] }
