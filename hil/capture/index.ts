import { setImmediate } from 'node:timers/promises';
import { InputError } from '../errors.ts';
import { formatNs } from '../format.ts';
import { quoted } from '../lab/cells.ts';
import type { CaptureSettings } from '../scenario/sections/capture.ts';
import { type Level, type Pin, pinName } from '../signals/pins.ts';
import { findChannel } from './channels.ts';
import { type OpenRecording, openRecording } from './open.ts';
import type { OnReading, Reading } from './recording.ts';
import { INSTANTS_PER_TURN, survey } from './survey.ts';

export type OnEdge = (atNs: number, pin: Pin, level: Level) => void;

/** A logic analyser's export as pin edges. Time zero is its first sample. */
export interface Capture {
  samplePeriodNs: number;
  /** Whether the period is inferred from the timestamps. It may then be longer than the true one, never shorter. */
  inferred: boolean;
  /** The time of the last sample. Nothing is known of the pins after it. */
  lengthNs: number;
  /**
   * Plays on, through every edge before `atNs`, in order of time. Each pin's first level comes at time 0, and edges
   * with one timestamp always come in the same call.
   */
  playUntil(atNs: number, onEdge: OnEdge): Promise<void>;
  close(): Promise<void>;
}

interface Wire {
  pin: Pin;
  name: string;
  reading: Reading;
}

/** Reads the file through once, so that any fault in it is an InputError here, and then streams it. */
export async function openCapture(settings: CaptureSettings): Promise<Capture> {
  const rehearsal = new Player(settings);
  const { samplePeriodNs, inferred, lengthNs } = await survey(
    rehearsal.source,
    settings.sampleRateHz,
    rehearsal.onReading,
    () => rehearsal.endInstant(),
  ).finally(() => rehearsal.source.lines.close());
  const player = new Player(settings);
  return {
    samplePeriodNs,
    inferred,
    lengthNs,
    playUntil: (atNs, onEdge) => player.playUntil(atNs, onEdge),
    close: async () => player.source.lines.close(),
  };
}

/** Turns the readings of the mapped channels into edges. */
class Player {
  readonly source: OpenRecording;
  private readonly wires: Wire[] = [];
  private readonly wiresBySignal = new Map<number, Wire[]>();
  private onEdge: OnEdge | undefined;
  /** A file may give a channel several values for its first instant, of which the last stands. */
  private starting = true;

  constructor({ file, channels, sampleRateHz }: CaptureSettings) {
    const source = openRecording(file, sampleRateHz);
    if (!source) throw new InputError('this is neither a VCD file nor a Saleae CSV headed "Time [s],…"', { file });
    this.source = source;
    try {
      for (const { pin, name } of channels) {
        const { signal } = findChannel(source.recording.channels, name, file);
        const wire: Wire = { pin, name, reading: 'unknown' };
        this.wires.push(wire);
        this.wiresBySignal.set(signal, [...(this.wiresBySignal.get(signal) ?? []), wire]);
      }
    } catch (error) {
      source.lines.close();
      throw error;
    }
  }

  async playUntil(untilNs: number, onEdge: OnEdge): Promise<void> {
    const { recording } = this.source;
    this.onEdge = onEdge;
    for (let instants = 1; recording.nextNs !== undefined && recording.nextNs < untilNs; instants++) {
      recording.advance(this.onReading);
      this.endInstant();
      if (instants % INSTANTS_PER_TURN === 0) await setImmediate();
    }
  }

  readonly onReading: OnReading = (signal, reading) => {
    const wires = this.wiresBySignal.get(signal);
    if (!wires) return;
    for (const wire of wires) {
      if (wire.reading === reading) continue;
      wire.reading = reading;
      if (!this.starting) this.announce(wire, this.source.recording.nextNs ?? 0);
    }
  };

  endInstant(): void {
    if (!this.starting) return;
    this.starting = false;
    for (const wire of this.wires) this.announce(wire, 0);
  }

  private announce({ pin, name, reading }: Wire, atNs: number): void {
    if (reading === 'unknown') {
      throw this.source.lines.error(
        `the level of ${quoted(name)} is unknown at ${formatNs(atNs)}, so ${pinName(pin)} cannot be judged: ` +
          'export only a stretch in which every mapped channel is 0 or 1',
      );
    }
    this.onEdge?.(atNs, pin, reading);
  }
}
