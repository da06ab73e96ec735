import { Agenda } from '../../bench/agenda.ts';
import type { TimelineEvent } from '../../scenario/scenario.ts';
import type { Site } from '../../scenario/sections/site.ts';
import { SECOND } from '../../signals/time.ts';
import { Faults } from '../../world/faults.ts';
import { Lane } from '../../world/lane.ts';
import { MOST_FLIPS, type Schedule } from './stand.ts';

/** Well inside the 2.4 hours that the board's ticks can tell from the past. */
const HORIZON_NS = 3600 * SECOND;

/** A lane that runs ahead of the run, to tell the board in good time what its sensor is to do. */
export class Traffic {
  private readonly events: TimelineEvent[];
  private time = { nowNs: 0 };
  private agenda = new Agenda(this.time);
  private high = false;
  /** In the scenario's time. */
  private flipsNs: number[] = [];
  /** How many of those the board holds, or undefined if what it holds is out of date. */
  private sent: number | undefined;

  constructor(
    private readonly site: Site,
    timeline: readonly TimelineEvent[],
  ) {
    this.events = [...timeline];
    this.rewind();
  }

  add(event: TimelineEvent): void {
    this.events.push(event);
    this.rewind();
  }

  /** A new schedule, if the board needs one by `nowNs`. */
  scheduleAt(nowNs: number): Schedule | undefined {
    for (;;) {
      while ((this.flipsNs[0] ?? Infinity) <= nowNs) {
        this.flipsNs.shift();
        this.high = !this.high;
        if (this.sent) this.sent--;
      }
      if (this.flipsNs.length >= MOST_FLIPS || this.agenda.nextNs > nowNs + HORIZON_NS) break;
      this.time.nowNs = Math.max(this.time.nowNs, this.agenda.nextNs);
      this.agenda.runOne();
    }
    const { sent, high, flipsNs } = this;
    if (sent !== undefined && (sent === flipsNs.length || sent > MOST_FLIPS / 2)) return undefined;
    this.sent = flipsNs.length;
    return { high, flipsNs: [...flipsNs] };
  }

  /** A lane cannot take an event in its own past, so it starts over. */
  private rewind(): void {
    this.time = { nowNs: 0 };
    this.agenda = new Agenda(this.time);
    this.high = false;
    this.flipsNs = [];
    this.sent = undefined;
    const lane = new Lane(this.site, this.agenda, { sensor: () => this.flipsNs.push(this.time.nowNs), field() {} });
    const effects = {
      'sensor-stuck-on': (active: boolean): void => lane.stick('on', active),
      'sensor-stuck-off': (active: boolean): void => lane.stick('off', active),
    };
    const faults = new Faults(this.agenda, effects, () => {});
    for (const event of this.events) {
      if (event.kind === 'vehicle') lane.send(event.vehicle, event.atNs);
      if (event.kind === 'fault') faults.schedule(event);
    }
  }
}
