import { AVIS_BANDS, type Band } from '../../../../firmware-model/part15/bands.ts';
import { PEAK_ALLOWANCE_DB } from '../../../../firmware-model/part15/limits.ts';
import { fromDb, marginDb } from '../../../analyser/decibels.ts';
import type { Emitter } from '../../../analyser/emitters.ts';
import { closestApproach } from '../../../analyser/mask.ts';
import { Coverage, merged } from '../../../analyser/ranges.ts';
import { type RunningReading, SweepAnalyser } from '../../../analyser/sweep-analyser.ts';
import type { Carrier } from '../../../signals/air.ts';
import type { CheckId } from '../../catalogue.ts';
import type { LevelContext } from '../context.ts';
import { FUNDAMENTAL, harmonicOf, type Steady, steadyEmitters } from '../declared.ts';
import { AVIS_LIMITS_DBM, avisMask } from '../masks.ts';
import { type Beam, wedgeDb } from './antenna.ts';
import { OccupiedBand } from './occupied.ts';

/** What the analyser reads with the sweep stopped, or with it running. */
export interface View {
  /** Absent if nothing was emitted. */
  beam: Beam | undefined;
  /** Harmonics, spurs and noise. */
  unwanted: Emitter[];
}

/** All that is known of an AVIS's emissions, as EIRP. */
export interface AvisSpectrum {
  swept: readonly Band[];
  /** What counts as inside the sweep for an unwanted emission: nothing, if the sweep has moved between bands. */
  alwaysSwept: readonly Band[];
  /** The first of the strongest carriers. */
  strongest: Carrier | undefined;
  /** The fundamental wherever it could be stopped. */
  fundamental: Emitter[];
  reading: RunningReading | undefined;
  stopped: View;
  running: View;
}

/** Tones this close share the filter, and are one tone that moves. */
const SAME_TONE_HZ = 3e6;

function bandsStartedIn(ranges: readonly Band[]): number {
  return AVIS_BANDS.filter((band) => ranges.some(({ fromHz }) => fromHz >= band.fromHz && fromHz <= band.toHz)).length;
}

/** Listens to an AVIS, and marks the times at which its fundamental passes a limit. */
export class AvisEmissions {
  readonly occupied: OccupiedBand;
  private readonly analyser: SweepAnalyser;
  /** Only a verdict on the running sweep needs each harmonic followed. */
  private readonly harmonics = new Map<number, SweepAnalyser>();
  private readonly swept = new Coverage();
  private readonly adrift = new Coverage();
  private readonly steady: Steady[];
  /** The power at the antenna port past which each check fails. */
  private readonly powerLimits: [CheckId, number][];
  private readonly lowestLimitDbm: number;
  private strongest: Carrier | undefined;

  constructor(private readonly context: LevelContext) {
    const { scenario, markViolation } = context;
    const { antenna, method, radio } = scenario;
    const axisDbm = AVIS_LIMITS_DBM.anyDirection - antenna.gainDbi;
    const horizonDbm = AVIS_LIMITS_DBM.horizontal - antenna.gainDbi - wedgeDb(antenna);
    const averages: [CheckId, number][] = [
      ['avis.field-strength', axisDbm],
      ['avis.horizontal', horizonDbm],
    ];
    const limitDbm = Math.min(axisDbm, horizonDbm);
    const running = method.sweep === 'running';
    const tell = (startNs: number, endNs: number, dbm: number): void => this.mark(averages, dbm, startNs, endNs);
    this.powerLimits = [['avis.peak', limitDbm + PEAK_ALLOWANCE_DB], ...(running ? [] : averages)];
    this.lowestLimitDbm = Math.min(...this.powerLimits.map(([, dbm]) => dbm));
    this.occupied = new OccupiedBand(markViolation);
    this.analyser = new SweepAnalyser({
      judged: running,
      onOccupied: (lowHz, highHz, carrier) => this.occupied.occupy(lowHz, highHz, carrier),
      excess: running ? { limitDbm, tell } : undefined,
    });
    for (const { order } of running ? radio.unwanted.harmonics : [])
      this.harmonics.set(order, new SweepAnalyser({ judged: true, order }));
    this.steady = steadyEmitters(scenario);
  }

  observe(carrier: Carrier): void {
    const { powerDbm, legs, adrift, startNs, endNs } = carrier;
    if (!this.strongest || powerDbm > this.strongest.powerDbm) this.strongest = carrier;
    const coverage = adrift ? this.adrift : this.swept;
    for (const { fromHz, toHz } of legs) coverage.add(Math.min(fromHz, toHz), Math.max(fromHz, toHz));
    if (powerDbm > this.lowestLimitDbm) this.mark(this.powerLimits, powerDbm, startNs, endNs);
    this.analyser.observe(carrier);
    if (this.harmonics.size > 0) for (const analyser of this.harmonics.values()) analyser.observe(carrier);
  }

  read(): AvisSpectrum {
    const { antenna, radio } = this.context.scenario;
    const { strongest, steady } = this;
    const swept = this.swept.ranges;
    const reading = this.analyser.read();
    const tones = (portDbm: number): Emitter[] =>
      merged([...swept, ...this.adrift.ranges], SAME_TONE_HZ).map(({ fromHz, toHz }) => ({
        name: FUNDAMENTAL,
        shape: 'tone',
        fromHz,
        toHz,
        milliwatts: fromDb(portDbm + antenna.gainDbi),
      }));
    const [throughMw, aroundMw] = [this.steadyInSweep(false), this.steadyInSweep(true)];
    const viewOf = (portDbm: number | undefined, harmonicDbm: (order: number) => number | undefined): View => {
      if (portDbm === undefined) return { beam: undefined, unwanted: steady };
      const harmonics = radio.unwanted.harmonics.flatMap((harmonic) =>
        tones(harmonicDbm(harmonic.order) ?? portDbm).map((tone) => harmonicOf(tone, harmonic)),
      );
      return {
        beam: { beamMw: fromDb(portDbm + antenna.gainDbi) + throughMw, aroundMw },
        unwanted: [...harmonics, ...steady],
      };
    };
    return {
      swept,
      alwaysSwept: bandsStartedIn(swept) > 1 ? [] : swept,
      strongest,
      fundamental: strongest ? tones(strongest.powerDbm) : [],
      reading,
      stopped: viewOf(strongest?.powerDbm, () => undefined),
      running: viewOf(reading?.averageDbm, (order) => this.harmonics.get(order)?.read()?.averageDbm),
    };
  }

  /** The highest that declared spurs and noise read within the swept range, in milliwatts. */
  private steadyInSweep(radiated: boolean): number {
    const emitters = this.steady.filter((emitter) => emitter.radiated === radiated);
    const approach = emitters.length > 0 && closestApproach(emitters, avisMask(this.swept.ranges, 0));
    return approach ? fromDb(approach.levelDbm) : 0;
  }

  private mark(limits: readonly [CheckId, number][], portDbm: number, startNs: number, endNs: number): void {
    for (const [id, limitDbm] of limits)
      if (marginDb(limitDbm, portDbm) < 0) this.context.markViolation(id, startNs, endNs);
  }
}
