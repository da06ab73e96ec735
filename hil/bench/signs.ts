import { formatNs } from '../format.ts';
import type { Sign } from '../scenario/sections/timeline.ts';
import { type Pin, pinName } from '../signals/pins.ts';
import type { Clock } from '../signals/time.ts';

interface Wait {
  sign: Sign;
  atNs: number;
  /** A line's text as the bytes that spell it, one to a character, and the latest as many bytes of output. */
  wanted: string;
  heard: string;
}

/** The timeline's `expect` events: a line of output, or a pin's level, within a time. */
export class Signs {
  private readonly open = new Set<Wait>();
  private readonly missed: string[] = [];

  constructor(
    private readonly clock: Clock,
    private readonly isHigh: (pin: Pin) => boolean,
  ) {}

  schedule(sign: Sign, atNs: number): void {
    const wait = {
      sign,
      atNs,
      wanted: 'line' in sign ? Buffer.from(sign.line.trim()).toString('latin1') : '',
      heard: '',
    };
    this.clock.at(atNs, () => {
      if (!('pin' in sign) || this.isHigh(sign.pin) !== sign.high) this.open.add(wait);
    });
    this.clock.at(atNs + sign.withinNs, () => {
      if (this.open.delete(wait)) this.missed.push(describe(wait));
    });
  }

  pin(pin: Pin, high: boolean): void {
    if (this.open.size === 0) return;
    for (const wait of this.open) {
      if ('pin' in wait.sign && wait.sign.pin === pin && wait.sign.high === high) this.open.delete(wait);
    }
  }

  serial(byte: number): void {
    for (const wait of this.open) {
      if (wait.wanted === '' || byte === 0x0d) continue;
      wait.heard = (wait.heard + String.fromCharCode(byte)).slice(-wait.wanted.length);
      if (wait.heard === wait.wanted) this.open.delete(wait);
    }
  }

  get unmet(): string[] {
    return [...this.missed, ...[...this.open].map((wait) => `${describe(wait)}, and the run ended first`)];
  }
}

function describe({ sign, atNs }: Wait): string {
  const what =
    'line' in sign ? `a line with ${JSON.stringify(sign.line)}` : `${pinName(sign.pin)} ${sign.high ? 'high' : 'low'}`;
  return `expected ${what} within ${formatNs(sign.withinNs)} of ${formatNs(atNs)}`;
}
