import { cornerName } from '../../../bench/corners.ts';
import type { Probe } from '../../../bench/probe.ts';
import type { CheckId, System } from '../../../checks/catalogue.ts';
import type { Exhibits } from '../../../checks/levels/exhibits.ts';
import { type LevelChecks, levelChecks } from '../../../checks/levels/index.ts';
import { type Rating, SweepRater } from '../../../checks/timing/sweep-rater.ts';
import type { Conditions, Scenario } from '../../../scenario/scenario.ts';
import type { AirEvent } from '../../../signals/air.ts';
import type { Level, Pin } from '../../../signals/pins.ts';
import { SECOND } from '../../../signals/time.ts';
import type { PulseTrain } from '../../../signals/wires.ts';
import { type CloseUp, CloseUps } from './close-ups.ts';
import { LaneFollower } from './lanes.ts';
import {
  columnsOf,
  type Envelope,
  emptyEnvelope,
  emptyStrip,
  type Lane,
  paint,
  type Strip,
  type Stroke,
  widen,
} from './strip.ts';

/** What a report draws of one run under one set of conditions. Its size does not grow with the run. */
export interface Recording {
  system: System;
  /** As `CheckResult.corner` has it. */
  corner: string;
  /** Short of the strip's end when the run was cut off. Zero when nothing ran, as for traces alone. */
  endNs: number;
  laneLabels: Partial<Record<Lane, string>>;
  strip: Strip;
  /** In sweeps a second, in the columns of `strip`. */
  sweepRate: Envelope;
  closeUps: CloseUp[];
  /** The first in each few columns. */
  notes: { atNs: number; text: string }[];
  exhibits: Exhibits;
}

/** One mark's width. */
const COLUMNS_PER_NOTE = 8;
const NOTE_CHARACTERS = 200;

export function reportProbe(scenario: Scenario, conditions: Conditions): Probe & { recording(): Recording } {
  return new Recorder(scenario, conditions);
}

class Recorder implements Probe {
  private readonly strip: Strip;
  private readonly closeUps: CloseUps;
  private readonly lanes: LaneFollower;
  private readonly levels: LevelChecks;
  private readonly sweepRate = emptyEnvelope();
  private readonly rater = new SweepRater((rating) => this.plot(rating, this.sweepRate));
  private readonly notes = new Map<number, Recording['notes'][number]>();
  private endNs = 0;

  constructor(
    private readonly scenario: Scenario,
    private readonly conditions: Conditions,
  ) {
    this.strip = emptyStrip(0, Math.max(1, scenario.durationNs));
    this.closeUps = new CloseUps(scenario.durationNs);
    this.lanes = new LaneFollower(scenario, (stroke) => this.draw(stroke));
    this.levels = levelChecks({ scenario, markViolation: () => {} });
  }

  pin(atNs: number, pin: Pin, level: Level): void {
    this.lanes.pin(atNs, pin, level);
  }

  pulseTrain(train: PulseTrain): void {
    this.lanes.pulseTrain(train);
  }

  vehicle(atNs: number, inField: boolean): void {
    this.lanes.vehicle(atNs, inField);
  }

  air(event: AirEvent): void {
    this.levels.observe(event);
    this.rater.observe(event);
    if (event.kind !== 'silent-sweeps') this.draw(event);
  }

  violation(id: CheckId, startNs: number, endNs: number): void {
    this.draw({ kind: 'violation', id, startNs, endNs });
  }

  note(atNs: number, text: string): void {
    const place = Math.floor(columnsOf(this.strip, { startNs: atNs, endNs: atNs })[0] / COLUMNS_PER_NOTE);
    if (!this.notes.has(place)) this.notes.set(place, { atNs, text: text.slice(0, NOTE_CHARACTERS) });
  }

  flushed(atNs: number): void {
    this.endNs = Math.max(0, atNs);
  }

  finish(endNs: number): void {
    this.flushed(endNs);
  }

  recording(): Recording {
    const { strip, endNs } = this;
    for (const stroke of this.lanes.unfinished(endNs)) this.draw(stroke);
    const sweepRate = structuredClone(this.sweepRate);
    for (const rating of this.rater.ending(endNs).ratings) this.plot(rating, sweepRate);
    return {
      system: this.scenario.system,
      corner: cornerName(this.conditions),
      endNs,
      laneLabels: this.lanes.labels,
      strip,
      sweepRate,
      closeUps: this.closeUps.list(),
      notes: [...this.notes.values()],
      exhibits: this.levels.exhibits(endNs),
    };
  }

  private draw(stroke: Stroke): void {
    this.closeUps.add(stroke);
    // A pin that is high from the start was not low in the first column.
    if (stroke.endNs > 0 || stroke.kind !== 'level' || stroke.high) paint(this.strip, stroke);
  }

  private plot({ startNs, lengthNs, count }: Rating, envelope: Envelope): void {
    const rate = SECOND / lengthNs;
    widen(envelope, columnsOf(this.strip, { startNs, endNs: startNs + count * lengthNs }), rate, rate);
  }
}
