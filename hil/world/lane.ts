import type { Site } from '../scenario/sections/site.ts';
import type { Vehicle } from '../scenario/sections/timeline.ts';
import type { Clock } from '../signals/time.ts';
import { Occupancy, stayIn } from './occupancy.ts';

export interface LaneListener {
  /** The level that the sensor puts on its pin, on each change. */
  sensor(high: boolean): void;
  /** Whether any vehicle is in the radiated field, on each change. */
  field(occupied: boolean): void;
}

/** When a bouncing sensor flips after a change, as shares of its bounce time. An even number, so it ends up right. */
const BOUNCE_FLIPS = [0.08, 0.2, 0.35, 0.55, 0.8, 1];

/** The vehicles on the lane: where they truly are, and what the sensor makes of them. */
export class Lane {
  readonly field = new Occupancy();
  readonly zone = new Occupancy();
  private inField = false;
  private inZone = false;
  private reading = false;
  private stuck = { on: false, off: false };
  private output = false;
  private cancelBounce: (() => void)[] = [];

  /** The sensor starts out seeing nothing; the caller puts that level on the pin. */
  constructor(
    private readonly site: Site,
    private readonly clock: Clock,
    private readonly listener: LaneListener,
  ) {}

  /** Its front enters the field at `atNs`. */
  send(vehicle: Vehicle, atNs: number): void {
    const { fieldM, sensor } = this.site;
    for (const [occupancy, zoneM] of [
      [this.field, fieldM],
      [this.zone, sensor.zoneM],
    ] as const) {
      const stay = stayIn(zoneM, vehicle, fieldM[0], atNs);
      occupancy.add(stay);
      for (const edgeNs of [stay.startNs, stay.endNs]) this.clock.at(edgeNs, () => this.look(edgeNs));
    }
  }

  /** Stuck on wins over stuck off, since it is the one that can cause a violation. */
  stick(at: 'on' | 'off', stuck: boolean): void {
    this.stuck[at] = stuck;
    this.read(this.reading);
  }

  private look(dueNs: number): void {
    const atNs = Math.max(dueNs, this.clock.nowNs);
    if (this.field.holds(atNs) !== this.inField) {
      this.inField = !this.inField;
      this.listener.field(this.inField);
    }
    if (this.zone.holds(atNs) === this.inZone) return;
    this.inZone = !this.inZone;
    this.read(this.inZone);
    const { bounceNs } = this.site.sensor;
    if (bounceNs === 0) return;
    for (const cancel of this.cancelBounce) cancel();
    this.cancelBounce = BOUNCE_FLIPS.map((share) =>
      this.clock.at(atNs + share * bounceNs, () => this.read(!this.reading)),
    );
  }

  private read(reading: boolean): void {
    this.reading = reading;
    const output = this.stuck.on || (reading && !this.stuck.off);
    if (output !== this.output) this.listener.sensor(output === this.site.sensor.activeHigh);
    this.output = output;
  }
}
