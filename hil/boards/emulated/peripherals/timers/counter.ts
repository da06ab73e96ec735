import { type Mode, NORMAL_8_BIT, NORMAL_16_BIT } from './modes.ts';

/** The bits of TIFRn and TIMSKn. */
export const TIMER_FLAG = { overflow: 0x01, compareA: 0x02, compareB: 0x04, capture: 0x20 } as const;

/** The bits of `Counter.outputs`. */
export const OUTPUT_A = 1;
export const OUTPUT_B = 2;

/** The values of COMnx1:0, by what a compare match does on the way up. */
export const COM = { off: 0, toggle: 1, clear: 2, set: 3 } as const;

/**
 * A timer's counter and compare units, in ticks of its clock and with no notion of time. As in the datasheet's timing
 * diagrams, what belongs to a count happens on the tick that leaves it.
 */
export class Counter {
  mode: Mode;
  count = 0;
  down = false;
  /** A write to the counter hides the compare matches of the next tick. */
  blocked = false;
  ocrA = 0;
  ocrB = 0;
  bufferA = 0;
  bufferB = 0;
  icr = 0;
  comA: number = COM.off;
  comB: number = COM.off;
  outputs = 0;
  /** These two follow from the mode and the registers. */
  private top = 0;
  private isDualSlope = false;

  constructor(readonly max: number) {
    this.mode = max === 0xff ? NORMAL_8_BIT : NORMAL_16_BIT;
    this.settle();
  }

  copy(from: Counter): void {
    this.mode = from.mode;
    this.count = from.count;
    this.down = from.down;
    this.blocked = from.blocked;
    this.ocrA = from.ocrA;
    this.ocrB = from.ocrB;
    this.bufferA = from.bufferA;
    this.bufferB = from.bufferB;
    this.icr = from.icr;
    this.comA = from.comA;
    this.comB = from.comB;
    this.outputs = from.outputs;
    this.top = from.top;
    this.isDualSlope = from.isDualSlope;
  }

  /** Equal at two moments with no write between them only if all that follows is equal too. */
  get signature(): number {
    const waiting = this.ocrA !== this.bufferA || this.ocrB !== this.bufferB;
    return (this.count << 5) | (this.outputs << 3) | (this.down ? 4 : 0) | (this.blocked ? 2 : 0) | (waiting ? 1 : 0);
  }

  /** Brings the rest into line after a write to the mode or to a compare register. */
  settle(): void {
    const { kind, topRegister, fixedTop } = this.mode;
    if (kind === 'plain') this.load();
    this.top = topRegister ? this[topRegister] : fixedTop;
    this.isDualSlope = kind === 'phase' || kind === 'frequency';
    this.down &&= this.isDualSlope;
  }

  /** How many ticks will do nothing but count. */
  quietTicks(): number {
    if (this.blocked) return 0;
    const { count, ocrA, ocrB, top } = this;
    if (this.down) return count - Math.max(ocrA <= count ? ocrA : 0, ocrB <= count ? ocrB : 0);
    if (count === 0 && this.isDualSlope) return 0;
    const { max } = this;
    return Math.min(ocrA >= count ? ocrA : max, ocrB >= count ? ocrB : max, top >= count ? top : max) - count;
  }

  /** Takes up to `quietTicks()` ticks at once. */
  glide(ticks: number): void {
    this.count += this.down ? -ticks : ticks;
  }

  /** Takes one tick, and returns the flags that it raises. */
  tick(): number {
    const matching = !this.blocked;
    const atTop = this.count === this.top && !this.down && (matching || this.count === this.max);
    this.blocked = false;
    const flags = this.isDualSlope ? this.tickDualSlope(matching, atTop) : this.tickSingleSlope(matching, atTop);
    return atTop && this.mode.topRegister === 'icr' ? flags | TIMER_FLAG.capture : flags;
  }

  /** Does to an output what a compare match does: on the way up, or else the opposite. */
  act(output: number, upward: boolean): void {
    const com = output === OUTPUT_A ? this.comA : this.comB;
    if (com === COM.off) return;
    if (com === COM.toggle) this.outputs ^= output;
    else if ((com === COM.set) === upward) this.outputs |= output;
    else this.outputs &= ~output;
  }

  private tickSingleSlope(matching: boolean, atTop: boolean): number {
    let flags = matching ? this.compare() : 0;
    if (this.count === this.max) flags |= TIMER_FLAG.overflow;
    this.count = atTop ? 0 : (this.count + 1) & this.max;
    if (!atTop || this.mode.kind !== 'fast') return flags;
    this.load();
    this.level(OUTPUT_A, this.comA, false);
    this.level(OUTPUT_B, this.comB, false);
    return flags | TIMER_FLAG.overflow;
  }

  private tickDualSlope(matching: boolean, atTop: boolean): number {
    const atBottom = this.count === 0 && (this.down || atTop);
    if (atTop || atBottom) this.down = !atBottom;
    const flags = matching ? this.compare() : 0;
    if (this.mode.kind === 'phase' ? atTop : atBottom) this.load();
    if (atTop && !atBottom) {
      // For symmetry around BOTTOM, an output that missed its match on the way up is put right at TOP.
      if (this.ocrA <= this.count) this.level(OUTPUT_A, this.comA, this.ocrA < this.count);
      if (this.ocrB <= this.count) this.level(OUTPUT_B, this.comB, this.ocrB < this.count);
    }
    if (!(atTop && atBottom)) this.count = (this.count + (this.down ? -1 : 1)) & this.max;
    return atBottom ? flags | TIMER_FLAG.overflow : flags;
  }

  private compare(): number {
    const { count, ocrA, ocrB } = this;
    if (count === ocrA) this.act(OUTPUT_A, !this.down);
    if (count === ocrB) this.act(OUTPUT_B, !this.down);
    return (count === ocrA ? TIMER_FLAG.compareA : 0) | (count === ocrB ? TIMER_FLAG.compareB : 0);
  }

  /** Sets or clears a PWM output. One that toggles minds only its compare match. */
  private level(output: number, com: number, upward: boolean): void {
    if (com !== COM.toggle) this.act(output, upward);
  }

  private load(): void {
    this.ocrA = this.bufferA;
    this.ocrB = this.bufferB;
    if (this.mode.topRegister === 'ocrA') this.top = this.ocrA;
  }
}
