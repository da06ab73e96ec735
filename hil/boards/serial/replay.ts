import { Agenda } from '../../bench/agenda.ts';
import { resultsOf } from '../../bench/results.ts';
import type { RigReport, RigSetup } from '../../bench/rig.ts';
import { Station } from '../../bench/station.ts';
import { Tap } from '../../bench/tap.ts';
import type { CheckId } from '../../checks/catalogue.ts';
import { SweepRateCheck } from '../../checks/timing/sweep-rate.ts';
import type { CheckResult } from '../../result.ts';
import { looseJumper } from './errors.ts';
import type { Jumpers } from './jumpers.ts';
import type { Sighting, Stand } from './stand.ts';
import { CYCLE_NS } from './sweep-timer.ts';

const UNSEEN = 'a real board cannot observe frequency or level';
const UNTIMED = "StandardFirmata cannot time sweeps: flash txbench's image";

/** What the host has to say, kept in its place among the sightings. A mark goes on timelines only. */
type Remark = { kind: 'note' | 'mark'; atNs: number; text: string };

const isSweepRate = (id: CheckId): boolean => id.startsWith('avis.sweep-rate');

/** Plays what a real board read back into a station, a little behind the board, and keeps the verdicts that it earns. */
export class Replay {
  readonly station: Station;
  private readonly time = { nowNs: 0 };
  private readonly agenda = new Agenda(this.time);
  private readonly waiting: (Sighting | Remark)[] = [];
  private readonly sweepRates: SweepRateCheck;
  private readonly sensor = { planned: false, seen: false, apartSinceNs: 0 };
  private transmit = false;
  private originNs = Infinity;

  constructor(
    setup: RigSetup,
    private readonly jumpers: Jumpers,
    private readonly stand: Pick<Stand, 'timebase' | 'slackNs'>,
  ) {
    const tap = new Tap(setup.probes);
    const { timebase } = stand;
    const markViolation = tap.violation;
    this.sweepRates = new SweepRateCheck(
      { timebase: { ...timebase, resolutionNs: CYCLE_NS }, markViolation },
      'observed',
    );
    // The station's own checks mark violations also where their verdicts will be set aside.
    const probe = Object.assign(new Tap(setup.probes), {
      violation: (id: CheckId, startNs: number, endNs: number): void => {
        if (id === 'avis.gating' || jumpers.synthesiser) markViolation(id, startNs, endNs);
      },
    });
    const drive = (pin: number, high: boolean | undefined): void => {
      if (pin === jumpers.wiring.presence) this.compareSensor({ planned: high === true });
    };
    this.station = new Station({ ...setup, probes: [probe] }, { clock: this.agenda, timebase, drive, faults: {} });
  }

  /** In the stand's time, as all times here are. */
  get nowNs(): number {
    return this.time.nowNs;
  }

  add(sighting: Sighting | Remark): void {
    this.waiting.push(sighting);
  }

  /** Makes this moment time zero. */
  begin(): void {
    this.originNs = this.time.nowNs;
    this.sensor.apartSinceNs = this.originNs;
    this.station.begin();
  }

  /** All sightings up to `untilNs` must have been added. Throws BenchError if the sensor was not played. */
  playUntil(untilNs: number): void {
    const later = this.waiting.findIndex(({ atNs }) => atNs > untilNs);
    for (const sighting of this.waiting.splice(0, later < 0 ? Infinity : later)) {
      this.moveTo(sighting.atNs);
      this.apply(sighting);
    }
    this.moveTo(untilNs);
    this.station.flush();
  }

  /** `timed` says which sweeps the board could see. */
  report(timed: string): RigReport {
    const report = this.station.report();
    const rates = resultsOf('avis', this.sweepRates.findings(0), '');
    const checks = report.checks.map((check) => {
      const rate = isSweepRate(check.id) && rates.find(({ id }) => id === check.id);
      return rate ? this.timedRate(rate, check, report.emitted, timed) : this.earned(check);
    });
    return { ...report, checks };
  }

  private timedRate(rate: CheckResult, modelled: CheckResult, emitted: boolean, timed: string): CheckResult {
    if (!this.jumpers.synthesiser) return unassessed(modelled, UNTIMED);
    // The words on the bus also cover the sweeps that were not timed.
    if (modelled.verdict === 'fail' && rate.verdict !== 'fail') return modelled;
    if (rate.verdict === 'pass') return { ...rate, summary: `${rate.summary}; timed ${timed}` };
    return rate.verdict === 'fail' || !emitted
      ? rate
      : unassessed(rate, 'no whole sweep was timed: MUXOUT has to show ramp pulses');
  }

  /** The words on the bus can convict a transmitter, but only an instrument can clear it. */
  private earned(check: CheckResult): CheckResult {
    if (check.id === 'avis.gating' || check.basis === 'measured' || check.basis === 'declared') return check;
    if (!this.jumpers.synthesiser) return unassessed(check, UNSEEN);
    return check.verdict === 'pass' ? unassessed(check, `${UNSEEN}; the radio model gives: ${check.summary}`) : check;
  }

  private moveTo(atNs: number): void {
    const { agenda, time } = this;
    while (agenda.nextNs <= atNs) {
      time.nowNs = Math.max(time.nowNs, agenda.nextNs);
      agenda.runOne();
    }
    time.nowNs = Math.max(time.nowNs, atNs);
  }

  private apply(sighting: Sighting | Remark): void {
    const { station, nowNs } = this;
    const { enable, select } = this.jumpers.wiring;
    if (sighting.kind === 'sweeps') {
      this.sweepRates.rate({ ...sighting.rating, startNs: sighting.rating.startNs - Math.min(this.originNs, nowNs) });
    } else if (sighting.kind === 'pins') {
      this.compareSensor({ seen: sighting.presence });
      if (sighting.transmit !== this.transmit) station.pin(nowNs, enable, sighting.transmit ? 'high' : 'low');
      this.transmit = sighting.transmit;
    } else if (sighting.kind !== 'word') {
      station[sighting.kind](nowNs, sighting.text);
    } else if (select !== undefined) {
      station.pin(nowNs, select, 'low');
      for (const byte of sighting.bytes) station.spi(nowNs, byte, 0);
      station.pin(nowNs, select, 'high');
    }
  }

  /** A sensor that was played late moves the emission with it, so that much is uncertain. */
  private compareSensor(change: { planned: boolean } | { seen: boolean }): void {
    const { sensor, nowNs } = this;
    const { vehicle, wiring } = this.jumpers;
    if (sensor.planned === sensor.seen) sensor.apartSinceNs = nowNs;
    Object.assign(sensor, change);
    if (vehicle === undefined || nowNs < this.originNs) return;
    const { timebase, slackNs } = this.stand;
    const apartNs = nowNs - sensor.apartSinceNs;
    if (apartNs > slackNs) throw looseJumper(vehicle, wiring.presence);
    timebase.resolutionNs = Math.max(timebase.resolutionNs, apartNs);
  }
}

function unassessed({ id, clause }: CheckResult, summary: string): CheckResult {
  return { id, clause, verdict: 'not-assessed', summary };
}
