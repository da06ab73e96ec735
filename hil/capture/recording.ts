/** What a channel reads. */
export type Reading = 'low' | 'high' | 'float' | 'unknown';

export interface Channel {
  name: string;
  /** With the scopes that hold it, as in `top.radio.enable`. */
  path: string;
  /** Channels that are one wire under several names share this. */
  signal: number;
}

export type OnReading = (signal: number, reading: Reading) => void;

/** A logic analyser's export with its header read, standing before one instant. */
export interface Recording {
  readonly format: string;
  readonly channels: readonly Channel[];
  readonly statedRateHz: number | undefined;
  /** The step in which the file writes times, as far as it has been read. */
  readonly resolutionNs: number;
  /** The time of the next instant, counted from the first. Undefined at the end. */
  readonly nextNs: number | undefined;
  /** Reports the readings of the next instant, whether they have changed or not. */
  advance(onReading: OnReading): void;
}

const RATE_PREFIXES: Record<string, number> = { '': 1, k: 1e3, m: 1e6, g: 1e9 };

/** Finds the sample rate in a comment, as sigrok, DSView and WaveForms write it. */
export function rateInComment(comment: string): number | undefined {
  const match = /(?:channels at|sample ?rate:?) +(\d+(?:\.\d+)?(?:e\+?\d+)?) ?(?:([kmg]?)(?:hz|sa?\/s|sps)|$)/i.exec(
    comment.trim(),
  );
  const rateHz = Number(match?.[1]) * (RATE_PREFIXES[match?.[2]?.toLowerCase() ?? ''] ?? 1);
  return rateHz > 0 && Number.isFinite(rateHz) ? rateHz : undefined;
}

/** VCD's four states, and the weak and undefined ones that VHDL adds. */
export function readingOf(character: string): Reading | undefined {
  switch (character) {
    case '0':
    case 'L':
    case 'l':
      return 'low';
    case '1':
    case 'H':
    case 'h':
      return 'high';
    case 'z':
    case 'Z':
      return 'float';
    default:
      return /^[xuw-]$/i.test(character) ? 'unknown' : undefined;
  }
}
