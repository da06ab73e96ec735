/** Register words for a continuous sawtooth on the ADF4158. Fields have the datasheet's names. */

export interface Sawtooth {
  /** D and R: fPFD = REFIN × (1 + D) / R. */
  doubler: 0 | 1;
  rCounter: number;
  /** The ramp starts at fPFD × (INT + FRAC / 2^25). */
  int: number;
  frac: number;
  /** Each step adds fPFD / 2^25 × DEV × 2^DEV_OFFSET. DEV is signed. */
  dev: number;
  devOffset: number;
  steps: number;
}

/** What the one output pin shows: digital lock detect, or a pulse at the end of each ramp. */
export type Muxout = 'lock' | 'ramp';

const MODULUS = 2 ** 25;
const MAX_PFD_HZ = 32e6;
const MAX_DEV = 2 ** 15 - 1;
const FRAC_LOW_BITS = 13;

/** A step lasts CLK1 × CLK2 cycles of the PFD. The shortest step gives the smoothest ramp and the finest period. */
const CLK1 = 2;
const CLK2 = 1;

const MUXOUT_CODES = { lock: 0b0110, ramp: 0b1111 };
const RAMP_ON = 1;
/** Half of the full current, which leaves the loop filter's designer room both ways. */
const CHARGE_PUMP_2_5_MA = 7;
/** The 4/5 prescaler ends at 3 GHz. This one needs an INT of 75, which 2.9 GHz gives at any allowed fPFD. */
const PRESCALER_8_9 = 1;
const PD_POLARITY_POSITIVE = 1;
const CLK_DIV_RAMP = 0b11;
/** It reaches the pin only under the `ramp` code, so that R0 alone switches MUXOUT. */
const READBACK_RAMP_COMPLETE = 0b11;

/** Puts fPFD between 16 and 32 MHz. */
function dividersFor(referenceHz: number): Pick<Sawtooth, 'doubler' | 'rCounter'> {
  return { doubler: 2 * referenceHz <= MAX_PFD_HZ ? 1 : 0, rCounter: Math.ceil(referenceHz / MAX_PFD_HZ) };
}

function pfdHzFor(referenceHz: number): number {
  const { doubler, rCounter } = dividersFor(referenceHz);
  return (referenceHz * (1 + doubler)) / rCounter;
}

/** How many steps a ramp takes in a second. */
export function stepRateHz(referenceHz: number): number {
  return pfdHzFor(referenceHz) / (CLK1 * CLK2);
}

/** A ramp of `steps` steps, up or down. Both ends are rounded inward, so it never leaves the range that was asked. */
export function fitSawtooth(referenceHz: number, fromHz: number, toHz: number, steps: number): Sawtooth {
  const pfdHz = pfdHzFor(referenceHz);
  const direction = Math.sign(toHz - fromHz);
  const start = direction * Math.ceil((direction * fromHz * MODULUS) / pfdHz);
  const step = ((toHz * MODULUS) / pfdHz - start) / steps;
  let devOffset = 0;
  while (Math.abs(step) / 2 ** devOffset > MAX_DEV) devOffset++;
  return {
    ...dividersFor(referenceHz),
    int: Math.floor(start / MODULUS),
    frac: start % MODULUS,
    dev: Math.trunc(step / 2 ** devOffset),
    devOffset,
    steps,
  };
}

/** Each write of R0 restarts the ramp. */
export function r0Word({ int, frac }: Sawtooth, muxout: Muxout): number {
  return ((RAMP_ON << 31) | (MUXOUT_CODES[muxout] << 27) | (int << 15) | ((frac >> FRAC_LOW_BITS) << 3)) >>> 0;
}

/** All eight registers, R7 first: R1 and R2 are double-buffered and act when R0 is written. MUXOUT shows lock. */
export function programWords(ramp: Sawtooth): number[] {
  const { doubler, rCounter, frac, dev, devOffset, steps } = ramp;
  return [
    7,
    (steps << 3) | 6,
    (devOffset << 19) | ((dev & 0xffff) << 3) | 5,
    (READBACK_RAMP_COMPLETE << 21) | (CLK_DIV_RAMP << 19) | (CLK2 << 7) | 4,
    (PD_POLARITY_POSITIVE << 6) | 3,
    (CHARGE_PUMP_2_5_MA << 24) | (PRESCALER_8_9 << 22) | (doubler << 20) | (rCounter << 15) | (CLK1 << 3) | 2,
    ((frac % 2 ** FRAC_LOW_BITS) << 15) | 1,
    r0Word(ramp, 'lock'),
  ];
}

/** Most significant byte first. */
export function wordBytes(word: number): number[] {
  return [24, 16, 8, 0].map((shift) => (word >>> shift) & 0xff);
}
