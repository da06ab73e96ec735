import type { Change } from './spool.ts';

/**
 * The time step. PulseView makes a sample of every step, so a finer one would cost gigabytes for a second's run. Both
 * limits on a sweep's length are multiples of it and a clock cycle is several, so rounding moves no sweep across one.
 */
export const TICK_NS = 10;

export function tickOf(atNs: number): number {
  return Math.max(0, Math.round(atNs / TICK_NS));
}

/** There are no vectors: libsigrok 0.5 stops reading at the first one, though it steps over reals. */
export interface Variable {
  signal: number;
  scope: string;
  name: string;
  type: 'wire' | 'real';
  initial: number;
}

interface Track {
  variable: Variable;
  code: string;
  value: number;
  changedAt: number;
}

/** The text of a value change dump (IEEE 1364, section 18), piece by piece. `changes` come in order of time. */
export function* vcdText(
  variables: readonly Variable[],
  changes: Iterable<Change>,
  endTick: number,
): Generator<string> {
  const tracks = new Map<number, Track>(
    variables.map((variable, index) => [
      variable.signal,
      { variable, code: codeOf(index), value: variable.initial, changedAt: -1 },
    ]),
  );
  let now = -1;
  for (const { tick, signal, value } of changes) {
    const track = tracks.get(signal);
    if (!track || Object.is(track.value, value)) continue;
    // Some readers take a second value at one time for a fault, so what is set at time zero goes in the header.
    if (now < 0 && tick === 0 && track.changedAt < 0) {
      track.value = value;
      track.changedAt = 0;
      continue;
    }
    if (now < 0) {
      yield header([...tracks.values()]);
      now = 0;
    }
    // A pulse shorter than a step lasts one step, and so is never lost.
    const at = Math.max(tick, now, track.changedAt + 1);
    track.value = value;
    track.changedAt = at;
    yield at > now ? `#${at}\n${valueLine(track)}` : valueLine(track);
    now = at;
  }
  if (now < 0) yield header([...tracks.values()]);
  // sigrok makes samples up to the last time it reads, so a change at that very time would not show.
  yield `#${Math.max(endTick, now + 1, 1)}\n`;
}

/** Letters only: some readers mistake a code that starts with `$` or `#` for a keyword or a time. */
function codeOf(index: number): string {
  const letter = String.fromCharCode('A'.charCodeAt(0) + (index % 26));
  return index < 26 ? letter : codeOf(Math.floor(index / 26) - 1) + letter;
}

function header(tracks: readonly Track[]): string {
  const scopes = [...new Set(tracks.map(({ variable }) => variable.scope))].map((scope) => {
    const lines = tracks
      .filter(({ variable }) => variable.scope === scope)
      .map(({ variable: { type, name }, code }) => `$var ${type} ${type === 'real' ? 64 : 1} ${code} ${name} $end\n`);
    return `$scope module ${scope} $end\n${lines.join('')}$upscope $end\n`;
  });
  return (
    `$version txbench $end\n$timescale ${TICK_NS} ns $end\n${scopes.join('')}$enddefinitions $end\n` +
    `#0\n$dumpvars\n${tracks.map(valueLine).join('')}$end\n`
  );
}

function valueLine({ variable, code, value }: Track): string {
  if (variable.type === 'real') return `r${value} ${code}\n`;
  return `${Number.isNaN(value) ? 'z' : value}${code}\n`;
}
