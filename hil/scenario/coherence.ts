import { formatNs, formatNumber } from '../format.ts';
import { RESERVED_PINS } from '../link/wiring.ts';
import { DIGITAL_PIN_COUNT, type Pin, pinName, SPI_PINS } from '../signals/pins.ts';
import type { Scenario, Subject, TimelineEvent } from './scenario.ts';
import type { CaptureSettings } from './sections/capture.ts';

/** Something wrong with a scenario, and the keys that lead to it. */
export interface Flaw {
  path: readonly PropertyKey[];
  message: string;
}

/** Finds what is wrong between keys that are each right alone. */
export function* incoherences(scenario: Scenario): Generator<Flaw> {
  const subjects = ['model', 'firmware', 'capture'].filter((key) => scenario.source[key] !== undefined);
  if (subjects.length > 1) {
    yield { path: subjects.slice(1, 2), message: `only one thing can be under test: drop ${subjects.join(' or ')}` };
  }
  if (scenario.durationNs === 0 && scenario.subject.kind !== 'traces') {
    yield { path: ['duration'], message: 'is missing: give a time, such as 600 ms' };
    return;
  }
  yield* sharedPins(scenario);
  if (scenario.subject.kind === 'model') yield* unfitForModel(scenario);
  if (scenario.subject.kind === 'capture') yield* uncapturedPins(scenario, scenario.subject.capture);
  for (const [index, fault] of scenario.explore.faults.entries()) {
    const message = whyUnplayable({ kind: 'fault', fault, atNs: 0, forNs: 0 }, scenario);
    if (message) yield { path: ['explore', 'faults', index], message };
  }
  for (const [index, event] of scenario.timeline.entries()) {
    const message = whyUnplayable(event, scenario);
    if (message) yield { path: ['timeline', index], message };
  }
}

/** A UWB bench has a vehicle sensor only if its timeline uses one; its pin is the DW1000's usual interrupt. */
export function hasSensor({ system, timeline }: Scenario): boolean {
  const senses = (event: TimelineEvent): boolean =>
    event.kind === 'vehicle' || (event.kind === 'fault' && event.fault.startsWith('sensor-'));
  return system === 'avis' || timeline.some(senses);
}

function wiredPins(scenario: Scenario): { path: string[]; pin: Pin }[] {
  const radio = Object.entries<Pin | undefined>(scenario.radio.pins).flatMap(([key, pin]) =>
    pin === undefined ? [] : [{ path: ['radio', key], pin }],
  );
  return hasSensor(scenario) ? [...radio, { path: ['site', 'sensor', 'pin'], pin: scenario.site.sensor.pin }] : radio;
}

function* sharedPins(scenario: Scenario): Generator<Flaw> {
  const users = new Map<Pin, string[]>();
  for (const { path, pin } of wiredPins(scenario)) {
    const earlier = users.get(pin);
    if (earlier) yield { path, message: `${pinName(pin)} is already ${earlier.join('.')}: give each its own pin` };
    users.set(pin, path);
  }
}

/** The radio's pins without which a capture would look like silence. */
const KEYING_PINS = ['enable', 'sync', 'select', 'data', 'clock'];

function* uncapturedPins({ radio, timeline }: Scenario, { channels }: CaptureSettings): Generator<Flaw> {
  const needed = Object.entries<Pin | undefined>(radio.pins).filter(([key]) => KEYING_PINS.includes(key));
  for (const event of timeline) if (event.kind === 'expect' && 'pin' in event.sign) needed.push(['', event.sign.pin]);
  for (const [key, pin] of needed) {
    if (pin === undefined || channels.some((channel) => channel.pin === pin)) continue;
    const use = key ? `the radio's ${key} pin` : 'which the timeline expects a level on';
    yield { path: ['capture', 'channels'], message: `needs a channel for ${pinName(pin)}, ${use}` };
  }
}

const MODEL_RADIOS = { avis: 'adf4158', uwb: 'dw1000' };

/** A1 reads the supply undivided against 5 V, and has to see more than 115 % of it. */
const MOST_MONITORED_V = 4.3;

function* unfitForModel(scenario: Scenario): Generator<Flaw> {
  const { radio, subject, system, board, site } = scenario;
  if (subject.kind === 'model' && !subject.module && radio.kind !== MODEL_RADIOS[system]) {
    const message = `the built-in model drives the ${MODEL_RADIOS[system]}; a ${radio.kind} needs "firmware" or "capture"`;
    yield { path: ['radio', 'kind'], message };
  }
  if (radio.nominalSupplyV > MOST_MONITORED_V) {
    yield {
      path: ['radio', 'supply'],
      message: `the model's board can monitor a supply of at most ${MOST_MONITORED_V} V`,
    };
  }
  if (board.clockHz !== 16e6) yield { path: ['board', 'clock'], message: "the model's board runs at 16 MHz" };
  if (!site.sensor.activeHigh)
    yield { path: ['site', 'sensor', 'active'], message: 'the model reads an active-high sensor' };
  const spiPins: Record<string, Pin> = { data: SPI_PINS.mosi, clock: SPI_PINS.clock };
  for (const { path, pin } of wiredPins(scenario)) {
    const fixed = spiPins[path.at(-1) ?? ''];
    if (fixed !== undefined && pin !== fixed) yield { path, message: `the model's board has it on ${pinName(fixed)}` };
    if (fixed === undefined && RESERVED_PINS.has(pin)) {
      yield { path, message: `the model's board uses ${pinName(pin)} for ${RESERVED_PINS.get(pin)}` };
    }
  }
}

const SUBJECT_NAMES: Record<Subject['kind'], string> = {
  model: 'the model',
  firmware: '"firmware"',
  capture: 'a capture',
  traces: 'traces alone',
};

/** The subjects that an event or a fault can act on. */
const ACTS_ON: Record<string, readonly Subject['kind'][]> = {
  vehicle: ['model', 'firmware', 'capture'],
  conditions: ['model', 'firmware', 'capture'],
  expect: ['model', 'firmware', 'capture'],
  command: ['model'],
  configure: ['model'],
  serial: ['firmware'],
  set: ['model', 'firmware'],
  'host-freeze': ['model'],
  'broker-down': ['model'],
  'link-down': ['model', 'firmware'],
  'board-reset': ['model', 'firmware'],
  'lock-lost': ['model', 'firmware', 'capture'],
  'sensor-stuck-on': ['model', 'firmware'],
  'sensor-stuck-off': ['model', 'firmware'],
};

/** An event that could have no effect is refused: the scenario would seem to test what it does not. */
export function whyUnplayable(event: TimelineEvent, scenario: Scenario): string | undefined {
  const { subject, radio, site, durationNs } = scenario;
  const name = event.kind === 'fault' ? event.fault : event.kind;
  if (!ACTS_ON[name]?.includes(subject.kind))
    return `${name} has no effect with ${SUBJECT_NAMES[subject.kind]} under test`;
  if (event.atNs > durationNs) return `${formatNs(event.atNs)} is after the run ends, at ${formatNs(durationNs)}`;
  if (name === 'lock-lost' && radio.kind !== 'adf4158' && radio.kind !== 'dw1000')
    return `a ${radio.kind} has no lock to lose`;
  if (event.kind === 'expect' && 'line' in event.sign && subject.kind !== 'firmware')
    return 'only "firmware" prints lines';
  if (event.kind === 'vehicle' && event.vehicle.stop && event.vehicle.stop.frontM < site.fieldM[0]) {
    return `it cannot stop before the field, which it enters at ${formatNumber(site.fieldM[0])} m`;
  }
  if (event.kind !== 'set') return undefined;
  if (scenario.board.kind === 'uno' && event.settings.some(({ pin }) => pin >= DIGITAL_PIN_COUNT)) {
    return 'the Uno has no A6 or A7: set board.kind to pro-mini';
  }
  const taken = wiredPins(scenario).find(({ pin }) => event.settings.some((setting) => setting.pin === pin));
  return taken && `${pinName(taken.pin)} is wired as ${taken.path.join('.')}, so it cannot be set`;
}
