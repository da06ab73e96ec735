import { quoted } from '../lab/cells.ts';
import type { Lines } from './lines.ts';
import { type Channel, rateInComment } from './recording.ts';

/** The signals of a variable's bits are numbered from `firstSignal`, most significant first. */
export interface Variable {
  firstSignal: number;
  /** 0 for one that holds no logic levels, or is too wide to be pins. */
  bits: number;
}

export interface VcdHeader {
  channels: Channel[];
  variables: Map<string, Variable>;
  femtosecondsPerTick: number;
  statedRateHz: number | undefined;
}

const FEMTOSECONDS: Record<string, number> = { s: 1e15, ms: 1e12, us: 1e9, µs: 1e9, ns: 1e6, ps: 1e3, fs: 1 };
const WIDEST_BUS = 64;
const MOST_CHANNELS = 500_000;
const DEEPEST_SCOPE = 100;
const KEPT_WORDS = 1000;

/** A VCD file is words between white space, however they fall into lines. */
export class Words {
  private words: string[] = [];
  private taken = 0;

  constructor(readonly lines: Lines) {}

  next(): string | undefined {
    while (this.taken === this.words.length) {
      const line = this.lines.next()?.trim();
      if (line === undefined) return undefined;
      if (line === '') continue;
      this.words = /\s/.test(line) ? line.split(/\s+/) : [line];
      this.taken = 0;
    }
    return this.words[this.taken++];
  }

  /** The words of the command just begun. */
  untilEnd(command: string): string[] {
    const line = this.lines.number;
    const words: string[] = [];
    for (let word = this.next(); word !== '$end'; word = this.next()) {
      if (word === undefined) throw this.lines.error(`the file is truncated: ${quoted(command)} has no $end`, line);
      if (words.length < KEPT_WORDS) words.push(word);
    }
    return words;
  }
}

/** Reads the declarations (IEEE 1364 §18.2.3), up to and including `$enddefinitions`. */
export function readVcdHeader(words: Words): VcdHeader {
  const { lines } = words;
  const header: VcdHeader = { channels: [], variables: new Map(), femtosecondsPerTick: 0, statedRateHz: undefined };
  const scopes: string[] = [];
  // sigrok-cli prints "META samplerate: …" ahead of the file when it converts one.
  let preface = '';
  for (let command = words.next(); command !== '$enddefinitions'; command = words.next()) {
    if (command === undefined) throw lines.error('the file is truncated: it has no $enddefinitions');
    if (!command.startsWith('$')) {
      preface = `${preface.slice(-100)} ${command}`;
      header.statedRateHz ??= rateInComment(preface);
      continue;
    }
    if (command === '$end') continue;
    const body = words.untilEnd(command);
    if (command === '$scope') scopes.push(body.slice(1).join(' '));
    else if (command === '$upscope') scopes.pop();
    else if (command === '$var') declare(header, body, scopes, lines);
    else if (command === '$timescale') header.femtosecondsPerTick = timescale(body.join(''), lines);
    else if (command === '$comment') header.statedRateHz = rateInComment(body.join(' ')) ?? header.statedRateHz;
    if (scopes.length > DEEPEST_SCOPE) throw lines.error(`scopes nest more than ${DEEPEST_SCOPE} deep`);
  }
  if (!header.femtosecondsPerTick) {
    throw lines.error('the file has no $timescale, so its times have no unit: add one, as in "$timescale 1 ns $end"');
  }
  if (header.channels.length === 0) throw lines.error('the file declares no logic channel');
  return header;
}

function timescale(text: string, lines: Lines): number {
  const [, count, unit = ''] = /^(\d{1,9}(?:\.\d{1,9})?)([mµunpf]?s)(?:ec)?$/.exec(text.toLowerCase()) ?? [];
  const femtoseconds = Math.round(Number(count) * (FEMTOSECONDS[unit] ?? 0));
  if (!femtoseconds) throw lines.error(`${quoted(text)} is not a timescale, such as "1 ns"`);
  return femtoseconds;
}

function declare({ channels, variables }: VcdHeader, body: string[], scopes: string[], lines: Lines): void {
  const [type = '', size = '', id, ...reference] = body;
  if (id === undefined || reference.length === 0 || !/^\d+$/.test(size)) {
    throw lines.error(`${quoted(body.join(' '))} is not a variable's type, width, code and name`);
  }
  const bits = /real|string|event/.test(type) || Number(size) > WIDEST_BUS ? 0 : Number(size);
  const variable = variables.get(id) ?? { firstSignal: channels.length, bits };
  variables.set(id, variable);
  const full = reference
    .join(' ')
    .slice(0, 500)
    .replace(/ (?=\[)/g, '');
  const [, stem = full, left = variable.bits - 1, right = 0] = /^(.+)\[(\d+):(\d+)\]$/.exec(full) ?? [];
  for (let bit = 0; bit < variable.bits; bit++) {
    const name = variable.bits === 1 ? stem : `${stem}[${Number(left) + (Number(left) < Number(right) ? bit : -bit)}]`;
    channels.push({ name, path: [...scopes, name].join('.'), signal: variable.firstSignal + bit });
  }
  if (channels.length > MOST_CHANNELS) throw lines.error(`the file has more than ${MOST_CHANNELS} channels`);
}
