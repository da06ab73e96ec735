import { hasSensor } from '../../../scenario/coherence.ts';
import type { Scenario } from '../../../scenario/scenario.ts';
import { type Level, type Pin, pinName } from '../../../signals/pins.ts';
import { expandTrain, type PulseTrain } from '../../../signals/wires.ts';
import { LANES, type Lane, type LevelStroke } from './strip.ts';

/** Follows the vehicle, the sensor's pin and the transmit pin, and tells of each level once it has ended. */
export class LaneFollower {
  /** Only for the lanes that this bench has. */
  readonly labels: Partial<Record<Lane, string>> = {};
  private readonly laneOfPin = new Map<Pin, Lane>();
  private readonly levels: Record<Lane, { high: boolean; sinceNs: number }> = {
    vehicle: { high: false, sinceNs: -Infinity },
    sensor: { high: false, sinceNs: -Infinity },
    transmit: { high: false, sinceNs: -Infinity },
  };

  constructor(
    scenario: Scenario,
    private readonly onStroke: (stroke: LevelStroke) => void,
  ) {
    const { radio, site, subject } = scenario;
    const wire = (lane: Lane, pin: Pin | undefined): void => {
      // A pin that a capture leaves out is unknown, and must not be drawn as low.
      const seen = subject.kind !== 'capture' || subject.capture.channels.some((channel) => channel.pin === pin);
      if (pin === undefined || !seen) return;
      this.laneOfPin.set(pin, lane);
      this.labels[lane] = `${lane} ${pinName(pin)}`;
    };
    if (hasSensor(scenario)) {
      this.labels.vehicle = 'vehicle in field';
      wire('sensor', site.sensor.pin);
    }
    if ('enable' in radio.pins) wire('transmit', radio.pins.enable);
  }

  vehicle(atNs: number, inField: boolean): void {
    this.set('vehicle', atNs, inField);
  }

  pin(atNs: number, pin: Pin, level: Level): void {
    const lane = this.laneOfPin.get(pin);
    if (lane) this.set(lane, atNs, level === 'high');
  }

  pulseTrain(train: PulseTrain): void {
    if (this.laneOfPin.has(train.pin)) expandTrain(train, this);
  }

  isHigh(lane: Lane): boolean {
    return this.levels[lane].high;
  }

  /** The levels that still hold, from their start to `atNs`. */
  unfinished(atNs: number): LevelStroke[] {
    return LANES.map((lane) => this.strokeOf(lane, atNs));
  }

  private set(lane: Lane, atNs: number, high: boolean): void {
    if (this.levels[lane].high === high) return;
    this.onStroke(this.strokeOf(lane, atNs));
    this.levels[lane] = { high, sinceNs: atNs };
  }

  private strokeOf(lane: Lane, endNs: number): LevelStroke {
    const { high, sinceNs } = this.levels[lane];
    return { kind: 'level', lane, high, startNs: sinceNs, endNs };
  }
}
