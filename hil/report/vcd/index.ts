import type { Probe } from '../../bench/probe.ts';
import { CHECK_IDS, type CheckId } from '../../checks/catalogue.ts';
import { WholeFile } from '../../files/write.ts';
import { hasSensor } from '../../scenario/coherence.ts';
import type { Scenario } from '../../scenario/scenario.ts';
import type { AirEvent } from '../../signals/air.ts';
import { type Level, type Pin, pinName } from '../../signals/pins.ts';
import { expandTrain, type PulseTrain } from '../../signals/wires.ts';
import { AIR_SIGNALS, AirChanges } from './air-changes.ts';
import { PinChanges } from './pin-changes.ts';
import { type Change, inOrder, Spool } from './spool.ts';
import { Stretches } from './stretches.ts';
import { tickOf, type Variable, vcdText } from './writer.ts';

const VEHICLE_SIGNAL = AIR_SIGNALS.frequency + 1;
const WRITE_CHARACTERS = 1 << 16;

/** Writes a run's waveforms for GTKWave and PulseView. The file appears on `finish`. Throws InputError. */
export function vcdProbe(file: string, scenario: Scenario): Probe {
  // A path that cannot be written is better known before the run than after it.
  new WholeFile(file).discard();
  return new VcdProbe(file, scenario);
}

/** Emissions and violations are told late, and the header lists only what was used, so all is spooled until the end. */
class VcdProbe implements Probe {
  private readonly spools: Record<'pins' | 'bus' | 'air', Spool>;
  private readonly pins: PinChanges;
  private readonly emissions: AirChanges;
  private readonly violations = new Map<CheckId, Stretches>();

  constructor(
    private readonly file: string,
    private readonly scenario: Scenario,
  ) {
    const { pins } = scenario.radio;
    this.spools = { pins: new Spool(file), bus: new Spool(file), air: new Spool(file) };
    this.pins = new PinChanges(this.spools.pins, this.spools.bus, 'select' in pins ? pins.select : undefined);
    this.emissions = new AirChanges(this.spools.air);
  }

  pin(atNs: number, pin: Pin, level: Level): void {
    this.pins.pin(atNs, pin, level);
  }

  pulseTrain(train: PulseTrain): void {
    expandTrain(train, this.pins);
  }

  spi(atNs: number, mosi: number, miso: number): void {
    this.pins.spi(atNs, mosi, miso);
  }

  vehicle(atNs: number, inField: boolean): void {
    this.spools.pins.add(tickOf(atNs), VEHICLE_SIGNAL, Number(inField));
  }

  air(event: AirEvent): void {
    if (event.kind !== 'silent-sweeps') this.emissions.add(event);
  }

  violation(id: CheckId, startNs: number, endNs: number): void {
    const stretches = this.violations.get(id) ?? new Stretches();
    this.violations.set(id, stretches);
    stretches.add(tickOf(startNs), Math.max(tickOf(endNs), tickOf(startNs) + 1));
  }

  finish(endNs: number): void {
    const spools = Object.values(this.spools);
    const output = new WholeFile(this.file);
    try {
      this.emissions.fallSilentBefore(tickOf(endNs));
      const marks = [...this.violations].map(([id, stretches]) => edgesOf(violationSignal(id), stretches));
      const changes = inOrder([...spools.map((spool) => spool.changes()), ...marks]);
      let text = '';
      for (const piece of vcdText(this.variables(), changes, tickOf(endNs))) {
        text += piece;
        if (text.length < WRITE_CHARACTERS) continue;
        output.write(text);
        text = '';
      }
      output.write(text);
      output.commit();
    } finally {
      output.discard();
      for (const spool of spools) spool.close();
    }
  }

  private variables(): Variable[] {
    const { radio, site, system } = this.scenario;
    const sensor = hasSensor(this.scenario);
    const roles = new Map(Object.entries<Pin | undefined>(radio.pins).map(([role, pin]) => [pin, role]));
    if (sensor) roles.set(site.sensor.pin, 'sensor');
    const pins = [...new Set([...this.pins.used, ...roles.keys()])].filter((pin) => pin !== undefined);
    const wire = (scope: string, name: string, signal: number, initial = 0): Variable => ({
      scope,
      name,
      signal,
      initial,
      type: 'wire',
    });
    return [
      ...(sensor ? [wire('world', 'vehicle_in_field', VEHICLE_SIGNAL)] : []),
      ...pins
        .sort((a, b) => a - b)
        .map((pin) =>
          wire('board', roles.has(pin) ? `${pinName(pin)}_${roles.get(pin)}` : pinName(pin), pin, Number.NaN),
        ),
      wire('air', 'emitting', AIR_SIGNALS.emitting),
      ...(system === 'avis' ? [wire('air', 'sweep', AIR_SIGNALS.sweep)] : []),
      { ...wire('air', 'frequency_mhz', AIR_SIGNALS.frequency, Number.NaN), type: 'real' },
      ...CHECK_IDS.filter((id) => this.violations.has(id)).map((id) =>
        wire('violations', `fail_${id.replace(/\W/g, '_')}`, violationSignal(id)),
      ),
    ];
  }
}

function violationSignal(id: CheckId): number {
  return VEHICLE_SIGNAL + 1 + CHECK_IDS.indexOf(id);
}

function* edgesOf(signal: number, stretches: Stretches): Generator<Change> {
  for (const [start, end] of stretches.joined()) {
    yield { tick: start, signal, value: 1 };
    yield { tick: end, signal, value: 0 };
  }
}
