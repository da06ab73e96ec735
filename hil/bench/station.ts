import type { Board } from '../boards/board.ts';
import type { Check } from '../checks/check.ts';
import { EXACT, type Timebase } from '../checks/timing/context.ts';
import { drifted, type Offset, offsetAt } from '../radios/drift.ts';
import { createRadio } from '../radios/index.ts';
import type { Radio } from '../radios/radio.ts';
import { hasSensor } from '../scenario/coherence.ts';
import type { Conditions, Scenario, TimelineEvent } from '../scenario/scenario.ts';
import { supplyVolts } from '../scenario/sections/conditions.ts';
import type { AirEvent } from '../signals/air.ts';
import { DIGITAL_PIN_COUNT, type Level, type Pin } from '../signals/pins.ts';
import type { Clock } from '../signals/time.ts';
import type { PulseTrain, SpiMode, Wires } from '../signals/wires.ts';
import { type FaultEffects, Faults } from '../world/faults.ts';
import { Lane } from '../world/lane.ts';
import { Journal } from './journal.ts';
import { createChecks } from './judge.ts';
import { type DescribeStack, resultsOf } from './results.ts';
import type { RigReport, RigSetup } from './rig.ts';
import { Signs } from './signs.ts';
import { Tap } from './tap.ts';

/** What the station needs of whatever is under test. A capture has nothing to drive. */
export interface Socket extends Partial<Pick<Board, 'drive' | 'setVoltage' | 'callStack'>> {
  /** In the subject's own time, which starts at its power-up. */
  clock: Clock;
  faults: FaultEffects;
  timebase?: Timebase;
  describe?: DescribeStack | undefined;
  onConditions?(conditions: Conditions): void;
  /** Plays the events that only this kind of subject can. */
  act?(event: TimelineEvent): void;
}

/** All that is shared whatever is under test: the world, the radio, the checks and the probes. */
export class Station implements Wires {
  readonly journal = new Journal();
  readonly signs: Signs;
  readonly lane: Lane;
  /** In the scenario's time. */
  readonly clock: Clock;
  private readonly scenario: Scenario;
  private readonly tap: Tap;
  private readonly radio: Radio;
  private readonly checks: Check[];
  private readonly faults: Faults;
  private readonly levels = new Array<Level>(DIGITAL_PIN_COUNT).fill('float');
  private readonly drivenFromOutside = new Set<Pin>();
  private conditions: Conditions;
  private offset: Offset;
  /** Time zero in the subject's time. Until `begin` everything lies before it, and emissions wait in `early`. */
  private originNs = Infinity;
  private readonly early: AirEvent[] = [];
  private emitted = false;

  constructor(
    { scenario, conditions, probes }: RigSetup,
    private readonly socket: Socket,
  ) {
    const station = this;
    this.clock = {
      get nowNs(): number {
        return socket.clock.nowNs - station.originNs;
      },
      at: (atNs, action) => socket.clock.at(this.originNs + atNs, action),
    };
    this.scenario = scenario;
    this.conditions = conditions;
    this.offset = offsetAt(scenario.radio, conditions);
    this.tap = new Tap(probes);
    this.signs = new Signs(this.clock, (pin) => this.levels[pin] === 'high');
    this.lane = new Lane(scenario.site, this.clock, {
      sensor: (high) => this.drive(scenario.site.sensor.pin, high),
      field: (occupied) => this.tap.vehicle(this.clock.nowNs, occupied),
    });
    this.checks = createChecks({
      scenario,
      field: this.lane.field,
      timebase: socket.timebase ?? EXACT,
      markViolation: this.tap.violation,
    });
    this.radio = createRadio(scenario.radio, {
      clock: socket.clock,
      replayed: scenario.subject.kind === 'capture',
      conditions: () => this.conditions,
      air: (event) => this.air(drifted(event, this.offset)),
      drive: (pin, high) => this.drive(pin, high),
      callStack: () => socket.callStack?.(),
      assume: (text) => this.journal.assume(text),
      note: (atNs, text) => this.note(atNs, text),
    });
    const effects: FaultEffects = {
      'sensor-stuck-on': (active) => this.lane.stick('on', active),
      'sensor-stuck-off': (active) => this.lane.stick('off', active),
      'lock-lost': (active) => this.radio.holdUnlocked?.(socket.clock.nowNs, active),
      ...socket.faults,
    };
    this.faults = new Faults(this.clock, effects, (text) => this.note(socket.clock.nowNs, text));
    if (hasSensor(scenario)) this.drive(scenario.site.sensor.pin, !scenario.site.sensor.activeHigh);
    this.setConditions(conditions);
  }

  /** Makes this moment time zero, and schedules the timeline from it. */
  begin(): void {
    const nowNs = this.socket.clock.nowNs;
    this.radio.flush(nowNs);
    this.originNs = nowNs;
    for (const event of this.scenario.timeline) this.play(event);
    for (const event of this.early.splice(0)) this.air(event);
  }

  play(event: TimelineEvent): void {
    if (event.kind === 'vehicle') this.lane.send(event.vehicle, event.atNs);
    else if (event.kind === 'fault') this.faults.schedule(event);
    else if (event.kind === 'expect') this.signs.schedule(event.sign, event.atNs);
    else this.clock.at(event.atNs, () => this.act(event));
  }

  pin(atNs: number, pin: Pin, level: Level): void {
    this.radio.pin(atNs, pin, level);
    // Letting go of a pin, or pulling it up, changes nothing on one that is driven from outside.
    if (level === 'high' || level === 'low' || !this.drivenFromOutside.has(pin)) this.show(atNs, pin, level);
  }

  pulseTrain(train: PulseTrain): void {
    this.radio.pulseTrain(train);
    this.signs.pin(train.pin, true);
    this.tap.pulseTrain(this.originNs === 0 ? train : { ...train, firstRiseNs: train.firstRiseNs - this.originNs });
  }

  spi(atNs: number, mosi: number, mode: SpiMode): number {
    const miso = this.radio.spi(atNs, mosi, mode);
    this.tap.spi(atNs - this.originNs, mosi, miso);
    return miso;
  }

  /** `atNs` is in the subject's time. */
  note(atNs: number, text: string): void {
    this.journal.note(atNs - this.originNs, text);
    this.mark(atNs, text);
  }

  /** Like `note`, for what belongs on a timeline but not in the result. */
  mark(atNs: number, text: string): void {
    this.tap.note(atNs - this.originNs, text);
  }

  flush(): void {
    this.radio.flush(this.socket.clock.nowNs);
    if (this.originNs !== Infinity) this.tap.flushed(this.clock.nowNs);
  }

  report(): RigReport {
    this.flush();
    const findings = this.checks.flatMap((check) => check.findings(this.clock.nowNs));
    const otherwise = 'a trace does not show this: it needs the model, firmware or a capture';
    return {
      checks: resultsOf(this.scenario.system, findings, otherwise, this.socket.describe),
      emitted: this.emitted,
      unmet: this.signs.unmet,
      notes: this.journal.notes,
      assumptions: this.journal.assumptions,
    };
  }

  private act(event: TimelineEvent): void {
    if (event.kind === 'set') {
      for (const setting of event.settings) {
        if ('volts' in setting) this.socket.setVoltage?.(setting.pin, setting.volts);
        else this.drive(setting.pin, setting.high);
      }
    } else if (event.kind === 'conditions') {
      this.radio.flush(this.socket.clock.nowNs);
      this.setConditions({
        temperatureC: event.temperatureC ?? this.conditions.temperatureC,
        supplyV: event.supply ? supplyVolts(event.supply, this.scenario.radio.nominalSupplyV) : this.conditions.supplyV,
      });
    } else {
      this.socket.act?.(event);
    }
  }

  private setConditions(conditions: Conditions): void {
    this.conditions = conditions;
    this.offset = offsetAt(this.scenario.radio, conditions);
    this.radio.retime?.(this.socket.clock.nowNs, this.offset.frequencyRatio);
    this.socket.onConditions?.(conditions);
  }

  private drive(pin: Pin, high: boolean | undefined): void {
    if (high === undefined) this.drivenFromOutside.delete(pin);
    else this.drivenFromOutside.add(pin);
    this.show(this.socket.clock.nowNs, pin, high === undefined ? 'float' : high ? 'high' : 'low');
    this.socket.drive?.(pin, high);
  }

  private show(atNs: number, pin: Pin, level: Level): void {
    if (this.levels[pin] === level) return;
    this.levels[pin] = level;
    this.signs.pin(pin, level === 'high');
    this.tap.pin(atNs - this.originNs, pin, level);
  }

  private air(event: AirEvent): void {
    const { originNs } = this;
    if (originNs === Infinity) {
      this.early.push(event);
      return;
    }
    const shifted = originNs === 0 ? event : shift(event, -originNs);
    this.emitted ||= event.kind !== 'silent-sweeps';
    for (const check of this.checks) check.observe(shifted);
    this.tap.air(shifted);
  }
}

function shift(event: AirEvent, byNs: number): AirEvent {
  const startNs = event.startNs + byNs;
  return event.kind === 'silent-sweeps' ? { ...event, startNs } : { ...event, startNs, endNs: event.endNs + byNs };
}
