import { type Band, UWB_BAND, UWB_MIN_BANDWIDTH_HZ } from '../../../../firmware-model/part15/bands.ts';
import { UWB_PEAK, uwbPeakLimitDbm } from '../../../../firmware-model/part15/limits.ts';
import { fromDb, marginDb, toDb } from '../../../analyser/decibels.ts';
import { DwellAnalyser, type Spread } from '../../../analyser/dwell-analyser.ts';
import { crestFactor, type Emitter } from '../../../analyser/emitters.ts';
import { STANDARD_RBW_HZ, toneHalfWidthHz } from '../../../analyser/filter.ts';
import { type Approach, closestApproach } from '../../../analyser/mask.ts';
import { hull } from '../../../analyser/ranges.ts';
import type { Emission } from '../../../signals/air.ts';
import type { CheckId } from '../../catalogue.ts';
import type { LevelContext } from '../context.ts';
import { FUNDAMENTAL, harmonicOf, type Steady, steadyEmitters } from '../declared.ts';
import { LOW_BAND_MASK, UWB_AVERAGE_MASK, UWB_GPS_MASK } from '../masks.ts';
import { roundedHz, worstOf } from '../verdict.ts';

/** Emissions that differ only in when they happen, and all that can be said of them without knowing that. */
export interface Mode {
  /** The first of them. */
  emission: Emission;
  /** The fundamental and its harmonics as EIRP, while it is on. */
  emitters: Emitter[];
  milliwatts: number;
  /** The −10 dB points, wherever the emission goes. */
  edges: Band;
  /** Between them, with the emission held still. */
  widthHz: number;
  /** The 50 MHz around its highest level. */
  window: Band;
  peakDbm: number;
  /** For pulses that come in bursts: the most that one could peak at in 50 MHz. */
  burstDbm: number | undefined;
  /** The checks that it fails however briefly it lasts. */
  violates: CheckId[];
  average: Spread | undefined;
  gps: Spread | undefined;
}

/** How far a range lies inside 5925 to 7250 MHz, at its nearer end. */
export function roomInBand({ fromHz, toHz }: Band): number {
  return roundedHz(Math.min(fromHz - UWB_BAND.fromHz, UWB_BAND.toHz - toHz));
}

/** §15.250(d)(3): the window around a highest level that may lie anywhere in a range. */
export function peakWindow({ fromHz, toHz }: Band): Band {
  return { fromHz: fromHz - UWB_PEAK.windowHz / 2, toHz: toHz + UWB_PEAK.windowHz / 2 };
}

const TONE_HALF_WIDTH_HZ = toneHalfWidthHz(10, STANDARD_RBW_HZ);

/** Past this the oldest are forgotten, and worked out again if they come back. */
const MOST_MODES = 256;

function alike(a: Emission, b: Emission): boolean {
  if (a.kind === 'pulses' && b.kind === 'pulses') {
    const sameSpectrum = a.centreHz === b.centreHz && a.bandwidthHz === b.bandwidthHz && a.shape === b.shape;
    return sameSpectrum && a.densityDbm === b.densityDbm && a.prfHz === b.prfHz && a.burstGainDb === b.burstGainDb;
  }
  if (a.kind !== 'carrier' || b.kind !== 'carrier' || a.powerDbm !== b.powerDbm) return false;
  const [first, second] = [rangeOf(a), rangeOf(b)];
  return first.fromHz === second.fromHz && first.toHz === second.toHz;
}

/** Where an emission's highest level can be. A swept carrier is judged stopped, at any of its frequencies. */
function rangeOf(emission: Emission): Band {
  if (emission.kind === 'pulses') return { fromHz: emission.centreHz, toHz: emission.centreHz };
  return hull(
    emission.legs.map(({ fromHz, toHz }) => ({ fromHz: Math.min(fromHz, toHz), toHz: Math.max(fromHz, toHz) })),
  );
}

/** Listens to a UWB transmitter, and keeps the worst that it has done by each measure. */
export class UwbEmissions {
  readonly steady: Steady[];
  readonly average: DwellAnalyser;
  readonly gps: DwellAnalyser;
  readonly modes: Mode[] = [];
  worst: Record<'band' | 'width' | 'window' | 'peak', Mode> | undefined;
  lowBand: Approach | undefined;
  burstDbm: number | undefined;
  private readonly transmitted: Steady[];

  constructor(private readonly context: LevelContext) {
    const { scenario, markViolation } = context;
    this.steady = steadyEmitters(scenario);
    this.transmitted = this.steady.filter(({ digital }) => !digital);
    this.average = new DwellAnalyser(UWB_AVERAGE_MASK, this.transmitted, (startNs, endNs) =>
      markViolation('uwb.average', startNs, endNs),
    );
    this.gps = new DwellAnalyser(UWB_GPS_MASK, this.transmitted, (startNs, endNs) =>
      markViolation('uwb.gps', startNs, endNs),
    );
    this.lowBand = closestApproach(this.steady, LOW_BAND_MASK);
  }

  observe(emission: Emission): void {
    const mode = this.known(emission) ?? this.admit(emission);
    for (const id of mode.violates) this.context.markViolation(id, emission.startNs, emission.endNs);
    if (mode.average) this.average.observe(emission, mode.average, mode.milliwatts);
    if (mode.gps) this.gps.observe(emission, mode.gps, mode.milliwatts);
  }

  private known(emission: Emission): Mode | undefined {
    for (let index = this.modes.length - 1; index >= 0; index--) {
      const mode = this.modes[index];
      if (mode && alike(mode.emission, emission)) return mode;
    }
    return undefined;
  }

  private admit(emission: Emission): Mode {
    const mode = this.modeOf(emission);
    if (this.modes.push(mode) > MOST_MODES) this.modes.shift();
    const { band, width, window, peak } = this.worst ?? { band: mode, width: mode, window: mode, peak: mode };
    this.worst = {
      band: roomInBand(mode.edges) < roomInBand(band.edges) ? mode : band,
      width: mode.widthHz < width.widthHz ? mode : width,
      window: roomInBand(mode.window) < roomInBand(window.window) ? mode : window,
      peak: mode.peakDbm > peak.peakDbm ? mode : peak,
    };
    if (mode.burstDbm !== undefined) this.burstDbm = Math.max(mode.burstDbm, this.burstDbm ?? -Infinity);
    // A quasi-peak detector gives next to no credit for silence between frames.
    this.lowBand = worstOf([this.lowBand, closestApproach([...mode.emitters, ...this.steady], LOW_BAND_MASK)]);
    return mode;
  }

  private modeOf(emission: Emission): Mode {
    const { antenna, method, radio } = this.context.scenario;
    const pulsed = emission.kind === 'pulses';
    const range = rangeOf(emission);
    const widthHz = pulsed ? emission.bandwidthHz : 2 * TONE_HALF_WIDTH_HZ;
    const edges = { fromHz: range.fromHz - widthHz / 2, toHz: range.toHz + widthHz / 2 };
    const levelDbm = antenna.gainDbi + (pulsed ? emission.densityDbm : emission.powerDbm);
    const peakDbm = levelDbm + (pulsed ? toDb(crestFactor(emission, method.peakRbwHz)) : 0);
    const window = peakWindow(range);
    const fundamental: Emitter = {
      name: FUNDAMENTAL,
      shape: pulsed ? emission.shape : 'tone',
      ...(pulsed ? edges : range),
      milliwatts: 1,
    };
    const unit = [fundamental, ...radio.unwanted.harmonics.map((harmonic) => harmonicOf(fundamental, harmonic))];
    const milliwatts = fromDb(levelDbm);
    const margins: [CheckId, number][] = [
      ['uwb.band', roomInBand(edges)],
      ['uwb.bandwidth', widthHz - UWB_MIN_BANDWIDTH_HZ],
      ['uwb.peak', marginDb(uwbPeakLimitDbm(method.peakRbwHz), peakDbm)],
      ['uwb.peak-window', roomInBand(window)],
    ];
    // Power may change from frame to frame; the analysers work fastest when that does not make a new spectrum.
    const sibling = this.modes.find(
      ({ emitters: [other] }) =>
        other?.shape === fundamental.shape && other.fromHz === fundamental.fromHz && other.toHz === fundamental.toHz,
    );
    return {
      emission,
      emitters: unit.map((emitter) => ({ ...emitter, milliwatts: emitter.milliwatts * milliwatts })),
      milliwatts,
      edges,
      widthHz,
      window,
      peakDbm,
      burstDbm:
        pulsed && emission.burstGainDb
          ? levelDbm + toDb(crestFactor(emission, UWB_PEAK.maxRbwHz)) + emission.burstGainDb
          : undefined,
      violates: margins.filter(([, margin]) => margin < 0).map(([id]) => id),
      average: sibling ? sibling.average : this.average.spreadOf(unit),
      gps: sibling ? sibling.gps : this.gps.spreadOf(unit),
    };
  }
}
