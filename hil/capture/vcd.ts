import { quoted } from '../lab/cells.ts';
import type { Lines } from './lines.ts';
import { type Channel, type OnReading, type Recording, readingOf } from './recording.ts';
import { readVcdHeader, type Variable, Words } from './vcd-header.ts';

/** Commands whose bodies are ordinary value changes. */
const DUMPS = /^\$(?:dump(?:vars|all|on|off)|end)$/;

/** A value change dump (IEEE 1364 §18). */
export class VcdRecording implements Recording {
  readonly format = 'VCD';
  readonly channels: readonly Channel[];
  readonly statedRateHz: number | undefined;
  readonly resolutionNs: number;
  nextNs: number | undefined = 0;
  private readonly words: Words;
  private readonly variables: ReadonlyMap<string, Variable>;
  private readonly femtosecondsPerTick: number;
  /** The first timestamp, or 0 if values come before it. */
  private origin: bigint | undefined;
  private ticks = 0;

  constructor(private readonly lines: Lines) {
    this.words = new Words(lines);
    const header = readVcdHeader(this.words);
    this.channels = header.channels;
    this.variables = header.variables;
    this.statedRateHz = header.statedRateHz;
    this.femtosecondsPerTick = header.femtosecondsPerTick;
    this.resolutionNs = header.femtosecondsPerTick / 1e6;
  }

  advance(onReading: OnReading): void {
    for (let word = this.words.next(); word !== undefined; word = this.words.next()) {
      if (word[0] === '#') {
        if (this.moveTo(word)) return;
      } else if (word[0] === '$') {
        if (!DUMPS.test(word)) this.words.untilEnd(word);
      } else {
        this.origin ??= 0n;
        this.change(word, onReading);
      }
    }
    if (this.origin === undefined) throw this.lines.error('the capture holds no samples');
    this.nextNs = undefined;
  }

  /** Whether a timestamp starts a new instant. */
  private moveTo(word: string): boolean {
    // Migen writes whole times with a fraction.
    const digits = /^#(\d{1,30})(?:\.0*)?$/.exec(word)?.[1];
    if (digits === undefined) throw this.lines.error(`${quoted(word)} is not a timestamp`);
    this.origin ??= BigInt(digits);
    const ticks = this.origin === 0n ? Number(digits) : Number(BigInt(digits) - this.origin);
    if (ticks < this.ticks) throw this.lines.error(`time runs backwards at ${word}: the file is damaged or cut short`);
    if (ticks === this.ticks) return false;
    this.ticks = ticks;
    this.nextNs = this.resolutionNs >= 1 ? ticks * this.resolutionNs : (ticks * this.femtosecondsPerTick) / 1e6;
    return true;
  }

  private change(word: string, onReading: OnReading): void {
    const scalar = readingOf(word.charAt(0));
    if (!scalar && !/^[brs]/i.test(word)) throw this.lines.error(`${quoted(word)} is not a change of value`);
    const id = (scalar && word.slice(1)) || this.words.next();
    const variable = this.variables.get(id ?? '');
    if (!variable) {
      throw this.lines.error(`${quoted(word)} changes no declared variable: the file is damaged or cut short`);
    }
    if (scalar && variable.bits === 1) {
      onReading(variable.firstSignal, scalar);
      return;
    }
    if (variable.bits === 0) return;
    const given = scalar ? word.charAt(0) : /^b/i.test(word) ? word.slice(1) : 'x';
    // A short vector is extended by its first digit, or by zeros if that is a one.
    const digits = given.padStart(variable.bits, given[0] === '1' ? '0' : given[0]).slice(-variable.bits);
    for (let bit = 0; bit < variable.bits; bit++) {
      const reading = readingOf(digits.charAt(bit));
      if (!reading) throw this.lines.error(`${quoted(word)} is not a binary value`);
      onReading(variable.firstSignal + bit, reading);
    }
  }
}
