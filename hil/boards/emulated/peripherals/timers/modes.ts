/** A waveform generation mode (datasheet: "Waveform Generation Mode Bit Description"). */
export interface Mode {
  /** `phase` and `frequency` count up and down, and load new compare values at TOP and at BOTTOM respectively. */
  kind: 'plain' | 'fast' | 'phase' | 'frequency';
  /** TOP, unless a register holds it. */
  fixedTop: number;
  topRegister: 'ocrA' | 'icr' | undefined;
  /** Whether COMnA1:0 = 1 toggles output A although this is a PWM mode. */
  togglesA: boolean;
}

function fixed(kind: Mode['kind'], fixedTop: number): Mode {
  return { kind, fixedTop, topRegister: undefined, togglesA: false };
}

function held(kind: Mode['kind'], topRegister: 'ocrA' | 'icr', togglesA = topRegister === 'ocrA'): Mode {
  return { kind, fixedTop: 0xffff, topRegister, togglesA };
}

export const NORMAL_8_BIT = fixed('plain', 0xff);
export const NORMAL_16_BIT = fixed('plain', 0xffff);

/** By WGM value. The gaps are reserved. */
export const MODES_8_BIT: readonly (Mode | undefined)[] = [
  NORMAL_8_BIT,
  fixed('phase', 0xff),
  held('plain', 'ocrA'),
  fixed('fast', 0xff),
  undefined,
  held('phase', 'ocrA'),
  undefined,
  held('fast', 'ocrA'),
];

export const MODES_16_BIT: readonly (Mode | undefined)[] = [
  NORMAL_16_BIT,
  fixed('phase', 0xff),
  fixed('phase', 0x1ff),
  fixed('phase', 0x3ff),
  held('plain', 'ocrA'),
  fixed('fast', 0xff),
  fixed('fast', 0x1ff),
  fixed('fast', 0x3ff),
  held('frequency', 'icr'),
  held('frequency', 'ocrA'),
  held('phase', 'icr'),
  held('phase', 'ocrA'),
  held('plain', 'icr'),
  undefined,
  held('fast', 'icr', true),
  held('fast', 'ocrA'),
];
