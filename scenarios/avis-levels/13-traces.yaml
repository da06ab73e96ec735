# No board or firmware: one trace gives the field strength, another the search outside the sweep, and the horn the
# rest.
name: Traces from a test site
system: avis
antenna: { kind: horn, gain: 15 dBi, beamwidth: 30 deg, floor: 25 dB, elevation: -60 deg }
traces:
  - file: lab/stopped.csv
    distance: 1 m
    antenna-factor: [[3 GHz, 30.5 dB/m], [4 GHz, 32.5 dB/m]]
    cable-loss: 3 dB
    rbw: 1 MHz
    detector: average
    sweep: stopped
  - { file: lab/search.csv, distance: 3 m, rbw: 1 MHz, detector: peak, sweep: stopped }
expect: { violations: [] }
