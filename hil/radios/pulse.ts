import type { PulseSettings } from '../scenario/sections/radio-uwb.ts';
import type { Cause } from '../signals/air.ts';
import type { Level, Pin } from '../signals/pins.ts';
import { expandTrain, type PulseTrain } from '../signals/wires.ts';
import type { Radio, RadioContext } from './radio.ts';

/** An impulse radio that emits while its enable pin is high, on one centre or hopping among several. */
class PulseRadio implements Radio {
  /** The start of what has been emitted and not yet handed over. Undefined while unkeyed. */
  private sinceNs: number | undefined;
  private hops = 0;
  private readonly cause: Cause = {};

  constructor(
    private readonly settings: PulseSettings,
    private readonly context: RadioContext,
  ) {}

  pin(atNs: number, pin: Pin, level: Level): void {
    const { enable, hop } = this.settings.pins;
    if (pin === enable && level === 'high') this.key(atNs);
    else if (pin === enable) this.unkey(atNs);
    else if (pin === hop && level === 'high') {
      this.flush(atNs);
      this.hops++;
      this.cause.tunedBy = this.context.callStack();
    }
  }

  pulseTrain(train: PulseTrain): void {
    const { enable, hop } = this.settings.pins;
    if (train.pin === enable || train.pin === hop) expandTrain(train, this);
  }

  spi(): number {
    return 0;
  }

  flush(atNs: number): void {
    const { centresHz, dwellNs, bandwidthHz, densityDbm, prfHz } = this.settings;
    while (this.sinceNs !== undefined && this.sinceNs < atNs) {
      const startNs = this.sinceNs;
      const hops = dwellNs ? dwellsBy(startNs, dwellNs) : this.hops;
      const endNs = dwellNs ? Math.min(atNs, (hops + 1) * dwellNs) : atNs;
      const centreHz = centresHz[hops % centresHz.length] ?? 0;
      this.sinceNs = endNs;
      this.context.air({
        kind: 'pulses',
        shape: 'gaussian',
        startNs,
        endNs,
        centreHz,
        bandwidthHz,
        densityDbm,
        prfHz,
        ...this.cause,
      });
    }
  }

  private key(atNs: number): void {
    this.sinceNs = atNs;
    this.cause.keyedBy = this.context.callStack();
  }

  private unkey(atNs: number): void {
    if (this.sinceNs === undefined) return;
    this.flush(atNs);
    this.sinceNs = undefined;
    if (this.settings.pins.hop === undefined) this.hops++;
  }
}

/** How many dwells have ended by `atNs`. At the end of one, the quotient may round to just under a whole number. */
function dwellsBy(atNs: number, dwellNs: number): number {
  const dwells = Math.floor(atNs / dwellNs);
  return (dwells + 1) * dwellNs <= atNs ? dwells + 1 : dwells;
}

export function createPulseRadio(settings: PulseSettings, context: RadioContext): Radio {
  return new PulseRadio(settings, context);
}
