import type { Probe } from '../bench/probe.ts';
import type { Spectrum } from '../checks/levels/exhibits.ts';
import { LaneFollower } from '../report/html/recording/lanes.ts';
import { HIGH, LANES, type LevelStroke, LOW } from '../report/html/recording/strip.ts';
import type { Scenario } from '../scenario/scenario.ts';
import type { AirEvent } from '../signals/air.ts';
import type { Level, Pin } from '../signals/pins.ts';
import { MILLISECOND, SECOND } from '../signals/time.ts';
import type { PulseTrain } from '../signals/wires.ts';

export const SLOT_NS = 50 * MILLISECOND;
export const SLOTS = 400;

export const LIVE_LANES = [...LANES, 'emitting', 'violation'] as const;
export type LiveLane = (typeof LIVE_LANES)[number];

/** What a drive publishes on the `live` topic. docs/drive.md describes it. */
export interface Live {
  /** In seconds. */
  at: number;
  lanes: Partial<Record<LiveLane, { label: string; high: boolean; history: string }>>;
  /** The `model` block in force. */
  plan: unknown;
  /** Many times the size of the rest, so it is sent only when new, and once a second for a latecomer. */
  spectrum?: { at: number; chart: Spectrum } | undefined;
}

/** The levels seen in each of the latest slots of time. */
class History {
  private readonly slots = new Map<number, number>();

  mark(startNs: number, endNs: number, level: number): void {
    const last = Math.max(Math.floor(startNs / SLOT_NS), Math.ceil(endNs / SLOT_NS) - 1);
    for (let slot = Math.max(0, Math.floor(startNs / SLOT_NS), last - SLOTS); slot <= last; slot++) {
      this.slots.set(slot, (this.slots.get(slot) ?? 0) | level);
    }
  }

  /** A digit for each slot up to `atNs`, with `otherwise` for one in which nothing was marked. Forgets earlier ones. */
  text(atNs: number, otherwise: number): string {
    const first = Math.ceil(atNs / SLOT_NS) - SLOTS;
    for (const slot of this.slots.keys()) if (slot < first) this.slots.delete(slot);
    const levelsIn = (slot: number): number => (slot < 0 ? 0 : (this.slots.get(slot) ?? otherwise));
    return Array.from({ length: SLOTS }, (_, index) => levelsIn(first + index)).join('');
  }
}

/** Follows a drive for its live view, in memory that does not grow. */
export class LiveProbe implements Probe {
  private readonly histories = new Map(LIVE_LANES.map((lane) => [lane, new History()]));
  private readonly follower: LaneFollower;
  private readonly lastEndNs = { emitting: -Infinity, violation: -Infinity };
  /** How long an emission still counts as on. UWB frames come and go too fast to see. */
  private readonly holdNs: number;
  private events: AirEvent[] = [];

  constructor(scenario: Scenario) {
    this.holdNs = scenario.system === 'uwb' ? SECOND : SLOT_NS;
    this.follower = new LaneFollower(scenario, (stroke) => this.markLevel(stroke));
  }

  pin(atNs: number, pin: Pin, level: Level): void {
    this.follower.pin(atNs, pin, level);
  }

  pulseTrain(train: PulseTrain): void {
    this.follower.pulseTrain(train);
  }

  vehicle(atNs: number, inField: boolean): void {
    this.follower.vehicle(atNs, inField);
  }

  air(event: AirEvent): void {
    if (event.kind !== 'silent-sweeps') this.markEvent('emitting', event.startNs, event.endNs);
    this.events.push(event);
  }

  violation(_id: string, startNs: number, endNs: number): void {
    this.markEvent('violation', startNs, endNs);
  }

  /** What the radio has told since the last call, if any of it was an emission. */
  takeEvents(): AirEvent[] | undefined {
    const { events } = this;
    this.events = [];
    return events.some(({ kind }) => kind !== 'silent-sweeps') ? events : undefined;
  }

  view(atNs: number): Pick<Live, 'at' | 'lanes'> {
    for (const stroke of this.follower.unfinished(atNs)) this.markLevel(stroke);
    const labels = { ...this.follower.labels, emitting: 'emitting', violation: 'violation' };
    const lanes: Live['lanes'] = {};
    for (const [lane, history] of this.histories) {
      const label = labels[lane];
      const text = history.text(atNs, LOW);
      const high =
        lane === 'emitting' || lane === 'violation'
          ? this.lastEndNs[lane] > atNs - this.holdNs
          : this.follower.isHigh(lane);
      if (label !== undefined) lanes[lane] = { label, high, history: text };
    }
    return { at: atNs / SECOND, lanes };
  }

  private markLevel({ lane, high, startNs, endNs }: LevelStroke): void {
    this.histories.get(lane)?.mark(startNs, endNs, high ? HIGH : LOW);
  }

  private markEvent(lane: 'emitting' | 'violation', startNs: number, endNs: number): void {
    this.histories.get(lane)?.mark(startNs, endNs, HIGH);
    this.lastEndNs[lane] = Math.max(this.lastEndNs[lane], endNs);
  }
}
