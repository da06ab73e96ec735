import type { FrequencyUnit, LevelUnit } from './units.ts';

/**
 * `average` is of the voltage, and `log-average` of decibels, which reads low on noise and pulses. `normal` shows
 * peaks and pits in turn. `other` is one that the file names and txbench does not know; a note then quotes it.
 */
export type Detector =
  'peak' | 'quasi-peak' | 'rms' | 'average' | 'log-average' | 'sample' | 'normal' | 'min-peak' | 'other';

/** `other` is one that the file names and txbench does not know, such as a frozen view; a note then quotes it. */
export type TraceMode = 'clear-write' | 'max-hold' | 'min-hold' | 'average' | 'other';

/** How the analyser was set. Whatever the file does not state is undefined. */
export interface TraceSettings {
  rbwHz?: number | undefined;
  vbwHz?: number | undefined;
  detector?: Detector | undefined;
  mode?: TraceMode | undefined;
  sweepTimeNs?: number | undefined;
}

/** One trace of a spectrum analyser, with at least two points. */
export interface Trace extends TraceSettings {
  name: string;
  /** In rising order. */
  frequenciesHz: readonly number[];
  levels: readonly number[];
  /** Undefined when neither the file nor the caller states it. */
  unit: LevelUnit | undefined;
  /** What else the file says that bears on the levels, such as an offset already applied. Each is a clause of prose. */
  notes: readonly string[];
}

/** Units for a file that lacks them. One that contradicts the file is an error. */
export interface TraceUnits {
  frequency?: FrequencyUnit | undefined;
  level?: LevelUnit | undefined;
}

/** An antenna's vertical cut. */
export interface Pattern {
  /** Undefined when the file gives only gain relative to the peak. */
  peakGainDbi: number | undefined;
  /**
   * In rising order, from −180° to 180° at most. 0° is the antenna's own axis, before it is tilted; up is positive;
   * past ±90° is behind it. A table may cover only part of the circle.
   */
  elevationsDeg: readonly number[];
  /** Gain at each elevation less the peak gain: 0 or below. */
  relativeDb: readonly number[];
  frequencyHz?: number | undefined;
  /** How the file was read, where it left a choice. Each is a clause of prose. */
  notes: readonly string[];
}
