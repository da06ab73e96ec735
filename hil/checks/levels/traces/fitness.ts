import { toDb } from '../../../analyser/decibels.ts';
import type { Receiver } from '../../../analyser/emitters.ts';
import { STANDARD_RBW_HZ } from '../../../analyser/filter.ts';
import { formatHz, formatNs, formatNumber } from '../../../format.ts';
import { isMapping } from '../../../scenario/fields.ts';
import type { Scenario } from '../../../scenario/scenario.ts';
import type { TraceSettings } from '../../../scenario/sections/traces.ts';

/** An attached trace, as EIRP. */
export interface Survey extends Omit<TraceSettings, 'uncertaintyDb' | 'conducted'> {
  uncertaintyDb: number;
}

function gainNote({ antenna, source }: Scenario): string {
  const added = `conducted, with ${formatNumber(antenna.gainDbi)} dBi added`;
  if (antenna.kind === 'pattern') return `${added} as the peak gain of ${antenna.name}`;
  const given = source.antenna;
  if (isMapping(given) && 'gain' in given) return `${added} from "antenna.gain"`;
  const kind = antenna.kind === 'horn' ? 'horn' : 'isotropic antenna';
  return `${added}, which is only the gain of the default ${kind}: give the real one as "antenna.gain"`;
}

export function surveysOf(scenario: Scenario): Survey[] {
  const { traces, antenna, radio } = scenario;
  const added = gainNote(scenario);
  return traces.map((trace) => ({
    ...trace,
    notes: trace.conducted ? [added, ...trace.notes] : trace.notes,
    levelsDbm: trace.conducted ? trace.levelsDbm.map((dbm) => dbm + antenna.gainDbi) : trace.levelsDbm,
    uncertaintyDb: trace.uncertaintyDb ?? radio.unwanted.uncertaintyDb,
  }));
}

/** What a clause asks of a measurement, besides its detector and bandwidth. */
export interface Procedure {
  maxHold: boolean;
  /** Only the strongest direction will do. */
  strongest?: boolean;
  /** The longest that the analyser may stay on each point. */
  dwellNs?: number;
  /** The key that says what the transmitter was doing, and what it must say. */
  motion?: { key: 'sweep' | 'hopping'; state: 'stopped' | 'running'; mustBeStated: boolean };
}

/** How a trace departs from what a clause asks. Each entry is a clause of prose. */
export interface Fitness {
  /** Why it may read lower than the prescribed measurement. With any, it cannot pass a limit. */
  low: string[];
  /** Why it may read higher, and by how much at most. It fails a limit only if it is over by more than that. */
  high: string[];
  highDb: number;
  /** What it does not state, and is taken to be right. */
  assumed: string[];
}

/** On any signal, each detector reads no lower than those before it. */
const DETECTOR_ORDER = ['min-peak', 'log-average', 'average', 'rms', 'quasi-peak', 'peak'];

/** Instruments round their settings. */
export const ROUNDING = 1.02;

/** A wider filter makes an emission look wider than it is. */
export function isSharp({ rbwHz = 0 }: Survey): boolean {
  return rbwHz <= STANDARD_RBW_HZ * ROUNDING;
}

export function detectorName(detector: string): string {
  return detector === 'rms' ? 'RMS' : detector;
}

export function fitnessOf(survey: Survey, receiver: Receiver, procedure: Procedure): Fitness {
  const fitness: Fitness = { low: [], high: [], highDb: 0, assumed: [] };
  /** `direction` is negative if it makes the trace read low, positive if high, and zero if either. */
  const depart = (direction: number, reason: string, mostDb: number = Infinity): void => {
    if (direction <= 0) fitness.low.push(reason);
    if (direction < 0) return;
    fitness.high.push(reason);
    fitness.highDb += mostDb;
  };
  const { rbwHz, vbwHz, detector, mode, sweepTimeNs, motion } = survey;

  if (rbwHz === undefined) depart(0, `it states no RBW (add "rbw"; ${formatHz(receiver.rbwHz)} is needed)`);
  else if (Math.max(rbwHz / receiver.rbwHz, receiver.rbwHz / rbwHz) > ROUNDING) {
    // Power grows no faster than the bandwidth, and the voltage of a pulse or a sweep no faster either.
    const mostDb = (receiver.detector === 'rms' ? 1 : 2) * toDb(rbwHz / receiver.rbwHz);
    depart(rbwHz - receiver.rbwHz, `its RBW is ${formatHz(rbwHz)}, not ${formatHz(receiver.rbwHz)}`, mostDb);
  }
  if (rbwHz !== undefined && vbwHz !== undefined && vbwHz * ROUNDING < rbwHz) {
    depart(-1, `its VBW of ${formatHz(vbwHz)} is less than its RBW`);
  }

  const wanted = detectorName(receiver.detector);
  const unranked = receiver.detector === 'peak' ? -1 : 0;
  if (detector === undefined) depart(unranked, `it states no detector (add "detector"; ${wanted} is needed)`);
  else if (detector !== receiver.detector) {
    const rank = DETECTOR_ORDER.indexOf(detector);
    const direction = rank < 0 ? unranked : rank - DETECTOR_ORDER.indexOf(receiver.detector);
    depart(direction, `its detector is ${detectorName(detector)}, not ${wanted}`);
  }

  if (mode === undefined && procedure.maxHold) fitness.assumed.push('maximum hold');
  else if (mode === 'other') {
    if (procedure.maxHold) depart(-1, 'its trace mode is not one that txbench knows (add "mode"; max-hold is needed)');
  } else if (mode !== undefined && mode !== 'max-hold' && (procedure.maxHold || mode !== 'clear-write')) {
    depart(-1, `its trace mode is ${mode}, not max-hold`);
  }

  if (procedure.dwellNs !== undefined && detector !== 'peak') {
    const wantedDwell = formatNs(procedure.dwellNs);
    const ratio = sweepTimeNs === undefined ? 1 : sweepTimeNs / survey.frequenciesHz.length / procedure.dwellNs;
    if (sweepTimeNs === undefined) fitness.assumed.push(`a dwell of ${wantedDwell}`);
    if (Math.max(ratio, 1 / ratio) > ROUNDING) {
      // At most, all of the longer dwell's energy fell within the shorter one.
      const reason = `it dwells ${formatNs(ratio * procedure.dwellNs)} on each point, not ${wantedDwell}`;
      depart(1 - ratio, reason, -toDb(ratio));
    }
  }

  if (procedure.strongest && survey.direction === 'horizontal') depart(-1, 'it looks only near the horizontal');

  if (procedure.motion) {
    const { key, state, mustBeStated } = procedure.motion;
    // A stopped sweep reads no lower than a running one, but stopped hopping shows one hop of several.
    const direction = key === 'hopping' ? 0 : state === 'stopped' ? -1 : 1;
    if (motion === undefined && mustBeStated) depart(Math.min(direction, 0), `it does not say "${key}: ${state}"`);
    if (motion !== undefined && motion !== state) depart(direction, `the ${key} was ${motion}, not ${state}`);
  }
  return fitness;
}

/** "RBW 1 MHz, RMS detector, max-hold". */
export function describeSettings({ rbwHz, vbwHz, detector, mode, sweepTimeNs }: Survey): string {
  return [
    rbwHz === undefined ? 'RBW not stated' : `RBW ${formatHz(rbwHz)}`,
    vbwHz !== undefined && `VBW ${formatHz(vbwHz)}`,
    detector === undefined ? 'detector not stated' : `${detectorName(detector)} detector`,
    mode,
    sweepTimeNs !== undefined && `sweep time ${formatNs(sweepTimeNs)}`,
  ]
    .filter(Boolean)
    .join(', ');
}
