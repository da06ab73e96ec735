import { basename } from 'node:path';
import * as z from 'zod';
import { formatHz, formatNs } from '../../format.ts';
import { readTraces } from '../../lab/index.ts';
import type { TraceSettings as AnalyserSettings, Trace } from '../../lab/trace.ts';
import { FREQUENCY_UNITS, type FrequencyUnit, LEVEL_UNITS, parseLevelUnit } from '../../lab/units.ts';
import { choice, type Fields, list, path, reject, section, text } from '../fields.ts';
import { DECIBELS, FREQUENCY, TIME } from '../units/kinds.ts';
import { quantity } from '../units/quantity.ts';
import { readAttached } from './attached.ts';
import { correctedLevels, SET_UP_KEYS } from './trace-levels.ts';

/** One trace of an attached file, corrected for its set-up. */
export interface TraceSettings extends AnalyserSettings {
  /** The file's name, and the trace's if the file has several. */
  name: string;
  frequenciesHz: readonly number[];
  /** As EIRP, or at the antenna port if `conducted`. */
  levelsDbm: readonly number[];
  conducted: boolean;
  direction: 'strongest' | 'horizontal';
  /** What the sweep or the hopping was doing. */
  motion: 'stopped' | 'running' | undefined;
  uncertaintyDb: number | undefined;
  notes: readonly string[];
}

const levelUnit = z
  .string({ error: 'must be a unit, such as dBm' })
  .meta({ examples: ['dBm', 'dBuV', 'dBuV/m'] })
  .transform(
    (unit, context) => parseLevelUnit(unit) ?? reject(context, `"${unit}" is none of ${LEVEL_UNITS.join(', ')}`),
  );

const motion = choice(['stopped', 'running']).optional();

const KEYS = {
  file: path,
  trace: text.optional().describe("One of the file's traces, by name or by number from 1. Otherwise all are judged."),
  ...SET_UP_KEYS,
  direction: choice(['strongest', 'horizontal'])
    .prefault('strongest')
    .describe('"horizontal" is the strongest within 10 degrees of the horizontal, in the operating position.'),
  sweep: motion.describe("What an AVIS's sweep was doing."),
  hopping: motion.describe('What the hopping was doing, for a UWB transmitter that hops.'),
  uncertainty: quantity(DECIBELS, { min: 0, max: 20 }).optional(),
  unit: levelUnit.optional().describe('This and the keys below give what the file does not state.'),
  'frequency-unit': choice(Object.keys(FREQUENCY_UNITS) as FrequencyUnit[]).optional(),
  rbw: quantity(FREQUENCY, { above: 0, max: 1e10 }).optional(),
  detector: choice(['peak', 'quasi-peak', 'rms', 'average', 'sample']).optional(),
  mode: choice(['max-hold', 'clear-write', 'average']).optional(),
  'sweep-time': quantity(TIME, { above: 0 }).optional(),
};

type Given = Fields<typeof KEYS>;

const RAW = /\b(?:raw|reading|uncorrected)\b/i;
const CORRECTED = /\b(?:corrected|final)\b/i;

/** A lab's table may give each level before and after its corrections, and only the latter is the emission's. */
function withoutRaw(traces: Trace[]): Trace[] {
  const raw = traces.filter(({ name }) => RAW.test(name) && !CORRECTED.test(name));
  if (raw.length === 0 || !traces.some(({ name }) => CORRECTED.test(name))) return traces;
  const note = `${raw.map(({ name }) => `"${name}"`).join(', ')} is left out as uncorrected`;
  return traces.filter((trace) => !raw.includes(trace)).map((trace) => ({ ...trace, notes: [...trace.notes, note] }));
}

function chosen(traces: Trace[], wanted: string | undefined): Trace[] {
  if (wanted === undefined) return withoutRaw(traces);
  const trace = traces.find(({ name }) => name.toLowerCase() === wanted.toLowerCase()) ?? traces[Number(wanted) - 1];
  return trace ? [trace] : [];
}

/** The file's word on a setting, or else the scenario's. Where both speak they must agree. */
function settingsOf(trace: Trace, given: Given, context: z.RefinementCtx): AnalyserSettings {
  function agreed<Value extends number | string>(
    key: keyof Given,
    stated: Value | undefined,
    declared: Value | undefined,
    show: (value: Value) => string,
  ): Value | undefined {
    if (stated === undefined || declared === undefined || show(stated) === show(declared)) return stated ?? declared;
    return reject(context, `the file states ${show(stated)} for ${trace.name}: drop this key`, [key]);
  }
  const detector = trace.detector === 'other' && given.detector ? undefined : trace.detector;
  const mode = trace.mode === 'other' && given.mode ? undefined : trace.mode;
  return {
    rbwHz: agreed('rbw', trace.rbwHz, given.rbw, formatHz),
    vbwHz: trace.vbwHz,
    detector: agreed('detector', detector, given.detector, String),
    mode: agreed('mode', mode, given.mode, String),
    sweepTimeNs: agreed('sweep-time', trace.sweepTimeNs, given['sweep-time'], formatNs),
  };
}

const attachment = section(KEYS).transform((given, context): TraceSettings[] => {
  if (given.sweep && given.hopping) return reject(context, 'give "sweep" for AVIS or "hopping" for UWB', ['hopping']);
  if (given.kind === 'conducted' && given.direction === 'horizontal') {
    return reject(context, 'a conducted trace has no direction', ['direction']);
  }
  const units = { level: given.unit, frequency: given['frequency-unit'] };
  const all = readAttached(given.file, (file) => readTraces(file, units), context);
  if (!all) return z.NEVER;
  const traces = chosen(all, given.trace);
  if (traces.length === 0) {
    return reject(context, `the file holds only ${all.map(({ name }) => `"${name}"`).join(', ')}`, ['trace']);
  }
  const result: TraceSettings[] = [];
  for (const trace of traces) {
    const settings = settingsOf(trace, given, context);
    const levelsDbm = correctedLevels({ ...trace, ...settings }, given, context, traces.length > 1);
    if (!levelsDbm) return z.NEVER;
    result.push({
      name: all.length > 1 ? `${basename(given.file)} (${trace.name})` : basename(given.file),
      frequenciesHz: trace.frequenciesHz,
      levelsDbm,
      conducted: given.kind === 'conducted',
      direction: given.direction,
      motion: given.sweep ?? given.hopping,
      uncertaintyDb: given.uncertainty,
      notes: trace.notes,
      ...settings,
    });
  }
  return result;
});

export const tracesSection = list(attachment).transform((attachments) => attachments.flat());
