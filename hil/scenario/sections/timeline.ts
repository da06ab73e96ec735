import * as z from 'zod';
import { DIGITAL_PIN_COUNT, FIRST_ANALOG_PIN, type Pin, parsePin } from '../../signals/pins.ts';
import { MILLISECOND } from '../../signals/time.ts';
import { choice, delegate, either, type Fields, isMapping, pin, reject, section, text } from '../fields.ts';
import { LIMITS } from '../limits.ts';
import { LENGTH, SPEED, TIME, VOLTAGE } from '../units/kinds.ts';
import { quantity, readQuantity } from '../units/quantity.ts';
import { type Supply, supply, temperature } from './conditions.ts';
import { ALONG_THE_LANE } from './site.ts';

export const FAULTS = [
  'host-freeze',
  'link-down',
  'broker-down',
  'board-reset',
  'lock-lost',
  'sensor-stuck-on',
  'sensor-stuck-off',
] as const;

export type Fault = (typeof FAULTS)[number];

export interface Vehicle {
  speedMps: number;
  lengthM: number;
  /** It halts with its front at `frontM`. */
  stop?: { frontM: number; forNs: number } | undefined;
}

export type PinSetting = { pin: Pin; high: boolean | undefined } | { pin: Pin; volts: number };

/** What an `expect` event waits for. */
export type Sign = { withinNs: number } & ({ line: string } | { pin: Pin; high: boolean });

type Happening =
  | { kind: 'vehicle'; vehicle: Vehicle }
  /** `forNs` is Infinity for a fault that never ends. */
  | { kind: 'fault'; fault: Fault; forNs: number }
  | { kind: 'command'; command: 'arm' | 'disarm' }
  /** `plan` is valid, and still as the scenario spells it: it travels over MQTT that way. */
  | { kind: 'configure'; plan: unknown }
  | { kind: 'conditions'; temperatureC: number | undefined; supply: Supply | undefined }
  | { kind: 'serial'; text: string }
  | { kind: 'set'; settings: PinSetting[] }
  | { kind: 'expect'; sign: Sign };

export type TimelineEvent = Happening & { atNs: number };

export const POSSIBLE_SPEEDS = { min: 0.01, max: 300 };
export const POSSIBLE_LENGTHS = { above: 0, max: 5000 };

const span = quantity(TIME, { above: 0, max: LIMITS.durationNs });

const vehicle = section({
  speed: quantity(SPEED, POSSIBLE_SPEEDS),
  length: quantity(LENGTH, POSSIBLE_LENGTHS).prefault('4.5 m'),
  stop: section({
    front: quantity(LENGTH, ALONG_THE_LANE).describe('Where its front halts.'),
    for: span.optional().describe('Without it, the vehicle stays.'),
  }).optional(),
}).transform(
  ({ speed, length, stop }): Vehicle => ({
    speedMps: speed,
    lengthM: length,
    stop: stop && { frontM: stop.front, forNs: stop.for ?? Infinity },
  }),
);

const DRIVES = new Map([
  ['high', true],
  ['low', false],
  ['float', undefined],
]);

function readSetting(name: string, value: string): PinSetting | string {
  const at = parsePin(name);
  const word = value.trim().toLowerCase();
  if (at === undefined) return `the board has no pin ${name}: use D0 to D13 or A0 to A7`;
  if (DRIVES.has(word)) return at < DIGITAL_PIN_COUNT ? { pin: at, high: DRIVES.get(word) } : 'takes a voltage only';
  if (at < FIRST_ANALOG_PIN) return 'must be high, low or float; only A0 to A7 take a voltage';
  const volts = readQuantity(value, VOLTAGE, { min: 0, max: 5.5 });
  return typeof volts === 'number' ? { pin: at, volts } : volts;
}

const settings = z
  .record(z.string(), text, { error: 'must map pins to levels, as in { D4: high, A0: 1.2 V }' })
  .transform((given, context) =>
    Object.entries(given).map(([name, value]) => {
      const setting = readSetting(name, value);
      return typeof setting === 'string' ? reject(context, setting, [name]) : setting;
    }),
  );

const sign = section({
  line: text.optional().describe('Text that a line of serial output must contain.'),
  pin: pin.optional(),
  level: choice(['high', 'low']).optional(),
  within: quantity(TIME, { min: 0, max: LIMITS.durationNs }),
}).transform((given, context): Sign => {
  const withinNs = given.within;
  if (given.line && given.pin === undefined && !given.level) return { withinNs, line: given.line };
  if (!given.line && given.pin !== undefined && given.level)
    return { withinNs, pin: given.pin, high: given.level === 'high' };
  return reject(context, 'needs either "line", or "pin" and "level"');
});

const KEYS = {
  vehicle: vehicle.optional().describe('Its front enters the field.'),
  fault: choice(FAULTS).optional(),
  command: choice(['arm', 'disarm']).optional(),
  conditions: section({ temperature: temperature.optional(), supply: supply.optional() }).optional(),
  serial: text.optional().describe("Sent to the firmware's serial input."),
  set: settings.optional().describe('Drives pins: high, low, float or a voltage.'),
  expect: sign.optional(),
};

/** A reset is a press of the button; any other fault without `for` lasts to the end. */
const RESET_PULSE_NS = MILLISECOND;

function happeningsOf(given: Fields<typeof KEYS> & { for?: number | undefined; configure?: unknown }): Happening[] {
  const { fault, command, conditions } = given;
  const forNs = given.for ?? (fault === 'board-reset' ? RESET_PULSE_NS : Infinity);
  const each: (Happening | undefined | false)[] = [
    given.vehicle && { kind: 'vehicle', vehicle: given.vehicle },
    fault && { kind: 'fault', fault, forNs },
    command && { kind: 'command', command },
    given.configure !== undefined && { kind: 'configure', plan: given.configure },
    conditions && { kind: 'conditions', temperatureC: conditions.temperature, supply: conditions.supply },
    given.serial !== undefined && { kind: 'serial', text: given.serial },
    given.set && { kind: 'set', settings: given.set },
    given.expect && { kind: 'expect', sign: given.expect },
  ];
  return each.filter((happening) => !!happening);
}

/** One event of a timeline. `plan` validates what a `configure` event carries. */
export function eventSection(plan: z.ZodType): z.ZodType<TimelineEvent> {
  const configure = either([plan], (value, context) => {
    delegate(plan, value, context);
    return isMapping(value) ? value : z.NEVER;
  });
  return section({
    at: quantity(TIME, { min: 0 }),
    ...KEYS,
    for: span.optional().describe('How long a fault lasts.'),
    configure: configure.optional().describe("Changes the model's plan."),
  }).transform((given, context): TimelineEvent => {
    const [happening, ...others] = happeningsOf(given);
    if (!happening || others.length > 0) {
      return reject(context, `an event has exactly one of ${[...Object.keys(KEYS), 'configure'].join(', ')}`);
    }
    if (given.for !== undefined && !given.fault) return reject(context, 'goes with "fault" only', ['for']);
    return { ...happening, atNs: given.at };
  });
}
