import { existsSync } from 'node:fs';
import { basename, dirname, extname, resolve } from 'node:path';
import type * as z from 'zod';
import type { System } from '../checks/catalogue.ts';
import { InputError } from '../errors.ts';
import { type Flaw, incoherences, whyUnplayable } from './coherence.ts';
import { readDocument } from './document.ts';
import { isMapping } from './fields.ts';
import { mapPaths } from './paths.ts';
import type { Scenario, Subject, TimelineEvent } from './scenario.ts';
import { EVENT_SCHEMAS, PLAN_SCHEMAS, SCENARIO_SCHEMAS, systemKey } from './schema.ts';
import { cornersOf } from './sections/conditions.ts';
import type { UwbRadioSettings } from './sections/radio-uwb.ts';
import { suggest } from './suggest.ts';

export interface Origin {
  /** Names the scenario in messages; its paths are relative to this file's folder. */
  file: string;
  /** False refuses every key that names a file, for a scenario that came over the network. */
  files?: boolean;
  lineOf?(path: readonly PropertyKey[]): number;
}

/** Blocks that mean the same whether empty or absent, as when all their lines are commented out. */
const MAY_BE_EMPTY = [
  'model',
  'radio',
  'antenna',
  'board',
  'site',
  'conditions',
  'method',
  'timeline',
  'expect',
  'explore',
];

const MOST_FLAWS_SHOWN = 10;

export function loadScenario(file: string): Scenario {
  const { data, lineOf } = readDocument(file);
  return parseScenario(data, { file, lineOf });
}

/** Validates a scenario's plain data. Throws InputError with a line for each flaw. */
export function parseScenario(data: unknown, origin: Origin): Scenario {
  const refuse = (flaws: readonly Flaw[]): never => {
    throw refusal(flaws, origin);
  };
  if (!isMapping(data)) {
    const message = `${data == null ? 'the file is empty' : 'this is not a block of keys'}: a scenario needs "system" and "duration"`;
    return refuse([{ path: [], message }]);
  }
  const written = Object.entries(data).filter(([key, value]) => value !== null || !MAY_BE_EMPTY.includes(key));
  const pathFlaws: Flaw[] = [];
  const source = mapPaths(Object.fromEntries(written), (path, keys) => {
    if (origin.files === false) return refuse([{ path: keys, message: 'a remote bench takes no files or code' }]);
    // A path written on Windows also works in CI on Linux.
    const found = [path, path.replaceAll('\\', '/')]
      .map((each) => resolve(dirname(origin.file), each))
      .find(existsSync);
    if (!found)
      pathFlaws.push({ path: keys, message: `there is no file ${path} (paths are relative to the scenario)` });
    return found ?? path;
  });
  const system = systemKey.safeParse(source.system);
  if (!system.success) return refuse(systemFlaws(source, system.error));
  const parsed = SCENARIO_SCHEMAS[system.data].safeParse(source);
  if (!parsed.success) return refuse(flawsOf(parsed.error));
  const scenario = assemble(parsed.data, source, origin.file);
  const flaws = [...pathFlaws, ...incoherences(scenario)];
  return flaws.length > 0 ? refuse(flaws) : scenario;
}

/** Validates one more event for a scenario that is already running. Throws InputError. */
export function parseEvent(data: unknown, scenario: Scenario): TimelineEvent {
  const event = parsePart(EVENT_SCHEMAS[scenario.system], data);
  const reason = whyUnplayable(event, scenario);
  if (reason) throw new InputError(reason);
  return event;
}

/** Reads what a `configure` command carries as a controller's plan. Throws InputError. */
export function parsePlan(data: unknown, system: System): unknown {
  return parsePart<unknown>(PLAN_SCHEMAS[system], data);
}

function parsePart<Part>(schema: z.ZodType<Part>, data: unknown): Part {
  const parsed = schema.safeParse(data);
  if (parsed.success) return parsed.data;
  throw new InputError(flawsOf(parsed.error).map(sentence).join('; '));
}

type Parsed = z.output<(typeof SCENARIO_SCHEMAS)[System]>;

function assemble(parsed: Parsed, source: Record<string, unknown>, file: string): Scenario {
  const { board, antenna, site, installation, method, traces, timeline, expect, explore } = parsed;
  const common = {
    name: parsed.name?.trim() || basename(file, extname(file)),
    file,
    source,
    durationNs: parsed.duration ?? 0,
    subject: subjectOf(parsed, source),
    corners: cornersOf(parsed.conditions, parsed.radio.nominalSupplyV),
    ...{ board, antenna, site, installation, method, traces, timeline, expect, explore },
  };
  return parsed.system === 'avis'
    ? { ...common, system: 'avis', radio: parsed.radio }
    : { ...common, system: 'uwb', radio: common.subject.kind === 'model' ? spiOnly(parsed.radio) : parsed.radio };
}

/** The model's board wires the DW1000 by SPI alone, which leaves its usual IRQ pin to the vehicle sensor. */
function spiOnly(radio: UwbRadioSettings): UwbRadioSettings {
  if (radio.kind !== 'dw1000') return radio;
  const unwired = { irq: undefined, reset: undefined, wakeup: undefined };
  return { ...radio, pins: { ...radio.pins, ...unwired } };
}

function subjectOf({ firmware, capture, model, traces, timeline }: Parsed, source: Record<string, unknown>): Subject {
  if (firmware) return { kind: 'firmware', file: firmware };
  if (capture) return { kind: 'capture', capture };
  if (!model && traces.length > 0 && timeline.length === 0) return { kind: 'traces' };
  const { module: _, ...settings } = isMapping(source.model) ? source.model : {};
  return { kind: 'model', module: model?.module, settings };
}

function systemFlaws(source: Record<string, unknown>, error: z.ZodError): Flaw[] {
  const known = Object.keys(SCENARIO_SCHEMAS.avis.shape);
  const unknown = Object.keys(source).find((key) => !known.includes(key));
  if (source.system === undefined && unknown !== undefined) {
    return [{ path: [unknown], message: `unknown key "${unknown}": ${suggest(unknown, known)}` }];
  }
  return error.issues.map(({ message }) => ({ path: ['system'], message }));
}

function flawsOf(error: z.ZodError): Flaw[] {
  const unknown = error.issues.filter((issue) => issue.code === 'unrecognized_keys');
  // A misspelt key also leaves the right one missing, which would say the same thing twice.
  if (unknown.length === 0) return error.issues;
  return unknown.map(({ path, keys, message }) => ({ path: [...path, ...keys.slice(0, 1)], message }));
}

function sentence({ path, message }: Flaw): string {
  const keys = message.startsWith('unknown key') ? path.slice(0, -1) : path;
  const name = keys
    .map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`))
    .join('')
    .slice(1);
  if (name === '') return message;
  return /^(is|must|has|goes|gives|needs|takes) /.test(message) ? `${name} ${message}` : `${name}: ${message}`;
}

function refusal(flaws: readonly Flaw[], { file, lineOf }: Origin): InputError {
  const errors = flaws
    .slice(0, MOST_FLAWS_SHOWN)
    .map((flaw) => new InputError(sentence(flaw), { file, line: lineOf?.(flaw.path) }));
  const more = flaws.length > MOST_FLAWS_SHOWN ? [`and ${flaws.length - MOST_FLAWS_SHOWN} more`] : [];
  return new InputError([...errors.map(({ message }) => message), ...more].join('\n'));
}
