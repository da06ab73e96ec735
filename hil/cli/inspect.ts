import { type CaptureSummary, summariseCapture } from '../capture/summary.ts';
import { counted, formatHz, formatNs, formatNumber } from '../format.ts';
import { printable } from '../lab/cells.ts';
import { readLabFile } from '../lab/index.ts';
import type { Pattern, Trace } from '../lab/trace.ts';
import { SECOND } from '../signals/time.ts';

/** What a file holds, for a program and for a person. */
interface Findings {
  json: object;
  lines: string[];
}

const LISTED_CHANNELS = 64;
const NOT_STATED = 'not stated';

/** `txbench inspect`: says what it reads in a lab file. Returns the exit status; throws InputError for a bad file. */
export async function inspect(file: string, options: { json?: boolean }): Promise<number> {
  const { json, lines } = await examine(file);
  const text = options.json
    ? JSON.stringify(json, null, 2)
    : [`${file}: ${lines[0]}`, ...lines.slice(1)].map(printable).join('\n');
  process.stdout.write(`${text}\n`);
  return 0;
}

async function examine(file: string): Promise<Findings> {
  const capture = await summariseCapture(file);
  if (capture) return ofCapture(capture);
  const contents = readLabFile(file);
  if (contents.kind === 'antenna') return ofPattern(contents.format, contents.pattern);
  const traces = contents.traces.map(ofTrace);
  return {
    json: { kind: 'trace', format: contents.format, ...traces[0]?.json, traces: traces.map(({ json }) => json) },
    lines: [
      `${counted(traces.length, 'spectrum trace')} (${contents.format})`,
      ...traces.flatMap(({ lines }) => ['', ...lines]),
    ],
  };
}

function ofTrace({
  name,
  frequenciesHz,
  levels,
  unit,
  rbwHz,
  vbwHz,
  detector,
  mode,
  sweepTimeNs,
  notes,
}: Trace): Findings {
  const peakLevel = levels.reduce((highest, level) => Math.max(highest, level));
  const [firstHz = 0, lastHz = 0, peakHz = 0] = [0, -1, levels.indexOf(peakLevel)].map((at) => frequenciesHz.at(at));
  const peak = unit?.startsWith('dB') || !unit ? formatNumber(peakLevel) : peakLevel.toPrecision(4);
  return {
    json: {
      name,
      points: levels.length,
      firstHz,
      lastHz,
      peakHz,
      peakLevel,
      // As instruments spell it.
      unit: unit?.replace('µ', 'u') ?? null,
      rbwHz: rbwHz ?? null,
      vbwHz: vbwHz ?? null,
      detector: detector ?? null,
      mode: mode ?? null,
      sweepTime: sweepTimeNs === undefined ? null : sweepTimeNs / SECOND,
      notes,
    },
    lines: [
      name,
      field('span', `${formatHz(firstHz)} to ${formatHz(lastHz)} in ${counted(levels.length, 'point')}`),
      field('peak', `${peak}${unit ? ` ${unit}` : ''} at ${formatHz(peakHz)}`),
      ...(unit ? [] : [field('level unit', `${NOT_STATED}: set \`unit\` for this trace in the scenario`)]),
      field('RBW', rbwHz === undefined ? `${NOT_STATED}: set \`rbw\` for this trace in the scenario` : formatHz(rbwHz)),
      field('VBW', vbwHz === undefined ? NOT_STATED : formatHz(vbwHz)),
      field('detector', detector ?? `${NOT_STATED}: set \`detector\` for this trace in the scenario`),
      field('trace mode', mode ?? NOT_STATED),
      field('sweep time', sweepTimeNs === undefined ? NOT_STATED : formatNs(sweepTimeNs)),
      ...notes.map((note) => field('note', note)),
    ],
  };
}

function ofCapture({ format, lengthNs, instants, samplePeriodNs, inferred, channels }: CaptureSummary): Findings {
  const source = inferred ? 'or less, inferred from the timestamps' : 'as the file states';
  return {
    json: {
      kind: 'capture',
      format,
      points: instants,
      duration: lengthNs / SECOND,
      samplePeriod: samplePeriodNs / SECOND,
      inferred,
      channels,
    },
    lines: [
      `a logic capture (${format})`,
      field('length', `${formatNs(lengthNs)} in ${counted(instants, 'timestamp')}`),
      field('sample period', `${formatNs(samplePeriodNs)} ${source}`),
      '',
      counted(channels.length, 'channel'),
      ...channels.slice(0, LISTED_CHANNELS).map(({ name, edges }) => field(name, counted(edges, 'edge'))),
      ...(channels.length > LISTED_CHANNELS ? ['  … --json lists them all'] : []),
    ],
  };
}

function ofPattern(format: string, { peakGainDbi, elevationsDeg, relativeDb, frequencyHz, notes }: Pattern): Findings {
  const highestDb = relativeDb.reduce((highest, gain) => Math.max(highest, gain));
  // A flat top spans several angles, of which the one nearest the axis is the beam's.
  const peakDeg = elevationsDeg
    .filter((_, at) => relativeDb[at] === highestDb)
    .reduce((a, b) => (Math.abs(b) < Math.abs(a) ? b : a));
  const [firstDeg = 0, lastDeg = 0] = [elevationsDeg[0], elevationsDeg.at(-1)];
  const points = elevationsDeg.length;
  return {
    json: {
      kind: 'antenna',
      format,
      points,
      firstDeg,
      lastDeg,
      peakDeg,
      peakGainDbi: peakGainDbi ?? null,
      frequencyHz: frequencyHz ?? null,
      notes,
    },
    lines: [
      `an antenna pattern (${format})`,
      field(
        'peak gain',
        peakGainDbi === undefined ? `${NOT_STATED}: set \`gain\` in the scenario` : `${formatNumber(peakGainDbi)} dBi`,
      ),
      field(
        'vertical cut',
        `${formatNumber(firstDeg)}° to ${formatNumber(lastDeg)}° in ${counted(points, 'point')}, up being positive`,
      ),
      field('beam', `${formatNumber(peakDeg)}° from the axis`),
      field('frequency', frequencyHz === undefined ? NOT_STATED : formatHz(frequencyHz)),
      ...notes.map((note) => field('note', note)),
    ],
  };
}

function field(label: string, value: string): string {
  return `  ${label.padEnd(14)} ${value}`;
}
