import type { Basis } from '../../result.ts';

/** Both are finite. Along a line `x` never falls; two points with the same `x` make a step. */
export type Point = readonly [x: number, y: number];

/** A line on a chart. It breaks between its `pieces`, where nothing is known or no limit applies. */
export interface Line {
  label: string;
  /** At most about 1,000 points in all, thinned so that every peak survives. */
  pieces: Point[][];
}

/** What the analyser shows with one setting. */
export interface Curve extends Line {
  /** "RBW 1 MHz, average detector, sweep stopped". */
  settings: string;
  basis: Basis;
  /** False for one that is only shown beside the verdict's, as the running sweep is beside the stopped one. */
  judged: boolean;
}

/** A single frequency: a declared spur, or the place of a verdict. */
export interface Marker {
  label: string;
  hertz: number;
  level: number;
}

/** Level against frequency in hertz. All that is in it lies between `fromHz` and `toHz`, and `bottom` and `top`. */
export interface Spectrum {
  /** `fundamental` is the emission close up; `search` is the whole range of the rule; `trace` is an attached file. */
  kind: 'fundamental' | 'search' | 'trace';
  title: string;
  /** Always in decibels: "dBµV/m at 3 m", "dBm EIRP". */
  unit: string;
  fromHz: number;
  toHz: number;
  logFrequency: boolean;
  bottom: number;
  top: number;
  curves: Curve[];
  masks: Line[];
  markers: Marker[];
  /** A sentence on what the chart leaves out. */
  note?: string;
}

/** Field strength in dBµV/m at 3 m against elevation in degrees, from −90 (straight down) to 90. */
export interface ElevationPlot {
  /** "horn, 15 dBi, 30° beamwidth". */
  antenna: string;
  /** The strongest in any azimuth, at each whole degree. */
  points: Point[];
  /** Where the antenna's axis points. */
  aimDeg: number;
  limitDbuv: number;
  /** Holds within ±`wedgeDeg` of the horizontal. */
  horizontalLimitDbuv: number;
  wedgeDeg: number;
  /** The pointing restriction of §15.251(f). Absent when no elevation meets the limit. */
  labelDeg?: number;
  basis: Basis;
}

/** One of the four items of §15.251(g). */
export interface FilingExhibit {
  /** "15.251(g)(1)". */
  clause: string;
  title: string;
  /** False only when it rests on attached traces alone. */
  simulated: boolean;
  /** Sentences: the result, or why there is none. */
  text: string;
  table?: { columns: string[]; rows: string[][] };
  /** The chart that belongs to it: an index into `Exhibits.spectra`. */
  spectrum?: number;
}

/** What a report draws, as plain data whose size does not grow with the run. Names of files are the user's text. */
export interface Exhibits {
  /** The first is the one for a live view. Empty when nothing was emitted, declared or attached. */
  spectra: Spectrum[];
  /** For AVIS, once a level is known. */
  elevation?: ElevationPlot;
  /** §15.251(g)(1) to (4) for AVIS; empty for UWB. */
  filing: FilingExhibit[];
  /** The finished wording of §15.19(a)(3) and §15.251(f). */
  label?: string;
}
