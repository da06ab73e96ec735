/** From the levels in an instrument's file to EIRP, or to power at the antenna port. */
import * as z from 'zod';
import { interpolate } from '../../analyser/antenna.ts';
import { FIELD_OVER_EIRP_DB, REFERENCE_DISTANCE_M, toDb } from '../../analyser/decibels.ts';
import { formatHz, formatNumber } from '../../format.ts';
import type { Trace } from '../../lab/trace.ts';
import type { LevelUnit } from '../../lab/units.ts';
import { choice, delegate, either, type Fields, list, reject } from '../fields.ts';
import { DECIBELS, FREQUENCY, type Kind, LENGTH } from '../units/kinds.ts';
import { quantity, type Range } from '../units/quantity.ts';

/** Decibels at a frequency. Undefined outside its table. */
type Correction = (hertz: number) => number | undefined;

const ANTENNA_FACTOR: Kind = {
  name: 'an antenna factor',
  example: '31.5 dB/m',
  read: (value, unit) => (['dB/m', 'dB(1/m)', 'dB'].includes(unit.replace(' ', '')) ? value : undefined),
  show: (value) => `${formatNumber(value)} dB/m`,
};

/** One figure, or a table of `[frequency, figure]`. */
function correction(kind: Kind, range: Range): z.ZodType<Correction> {
  const figure = quantity(kind, range);
  const row = z.tuple([quantity(FREQUENCY, { min: 0 }), figure], {
    error: `must be a pair, such as [3 GHz, ${kind.example}]`,
  });
  const table = list(row).min(2, 'needs two rows or more, or else one figure');
  return either([figure, table], (value, context): Correction => {
    if (!Array.isArray(value)) {
      const decibels = delegate(figure, value, context);
      return () => decibels;
    }
    const read = delegate(table, value, context);
    const rows = Array.isArray(read) ? read.toSorted(([a], [b]) => a - b) : [];
    const [frequenciesHz, figures] = [rows.map(([hertz]) => hertz), rows.map(([, decibels]) => decibels)];
    return (hertz) => interpolate(frequenciesHz, figures, hertz);
  });
}

export const SET_UP_KEYS = {
  kind: choice(['radiated', 'conducted', 'eirp'])
    .prefault('radiated')
    .describe('Taken over the air, by cable from the antenna port, or already corrected to EIRP.'),
  distance: quantity(LENGTH, { above: 0, max: 1000 }).optional().describe('To the measuring antenna.'),
  'antenna-factor': correction(ANTENNA_FACTOR, { min: -60, max: 100 }).optional(),
  'cable-loss': correction(DECIBELS, { min: 0, max: 100 }).optional().describe('With any attenuator.'),
  preamp: correction(DECIBELS, { min: 0, max: 100 }).optional().describe("A preamplifier's gain."),
};

type SetUp = Fields<typeof SET_UP_KEYS>;

/** dBµV less dBm in 50 Ω. */
const VOLTAGE_OVER_POWER_DB = 90 + toDb(50);

interface Scale {
  /** What it reads: power at the analyser's input, power in each hertz, or a field. */
  of: 'power' | 'density' | 'field';
  /** To dBm, dBm/Hz or dBµV/m. */
  offsetDb: number;
  /** For a linear unit: the decibels in a factor of ten. */
  decade?: 10 | 20;
}

const SCALES: Partial<Record<LevelUnit, Scale>> = {
  dBm: { of: 'power', offsetDb: 0 },
  dBW: { of: 'power', offsetDb: 30 },
  dBpW: { of: 'power', offsetDb: -90 },
  W: { of: 'power', offsetDb: 30, decade: 10 },
  mW: { of: 'power', offsetDb: 0, decade: 10 },
  dBV: { of: 'power', offsetDb: 120 - VOLTAGE_OVER_POWER_DB },
  dBmV: { of: 'power', offsetDb: 60 - VOLTAGE_OVER_POWER_DB },
  dBµV: { of: 'power', offsetDb: -VOLTAGE_OVER_POWER_DB },
  V: { of: 'power', offsetDb: 120 - VOLTAGE_OVER_POWER_DB, decade: 20 },
  mV: { of: 'power', offsetDb: 60 - VOLTAGE_OVER_POWER_DB, decade: 20 },
  µV: { of: 'power', offsetDb: -VOLTAGE_OVER_POWER_DB, decade: 20 },
  'dBm/Hz': { of: 'density', offsetDb: 0 },
  'dBm/MHz': { of: 'density', offsetDb: -60 },
  'dBV/m': { of: 'field', offsetDb: 120 },
  'dBmV/m': { of: 'field', offsetDb: 60 },
  'dBµV/m': { of: 'field', offsetDb: 0 },
  'V/m': { of: 'field', offsetDb: 120, decade: 20 },
  'mV/m': { of: 'field', offsetDb: 60, decade: 20 },
  'µV/m': { of: 'field', offsetDb: 0, decade: 20 },
};

/** Stands for a linear reading of zero. */
const SILENCE_DB = -300;

/** The key at fault and why, if the set-up does not turn levels in this unit into power. */
function flawOf({ unit, rbwHz }: Trace, scale: Scale | undefined, setUp: SetUp): [string, string] | undefined {
  if (!unit) return ['file', 'the file states no unit for its levels: add "unit", such as dBm or dBuV/m'];
  if (!scale) return ['file', `levels in ${unit} give no power or electric field: export the trace in dBm or dBuV/m`];
  if (scale.of === 'density' && rbwHz === undefined) return ['file', `levels in ${unit} need "rbw"`];
  if (setUp.kind !== 'radiated') {
    if (scale.of === 'field') return ['kind', `levels in ${unit} are radiated: drop "kind" and give "distance"`];
    const idle = (['distance', 'antenna-factor'] as const).find((key) => setUp[key] !== undefined);
    return idle && [idle, `has no meaning with "kind: ${setUp.kind}"`];
  }
  if (scale.of === 'field' && setUp['antenna-factor']) {
    return ['antenna-factor', `levels in ${unit} already include it: drop this key`];
  }
  if (scale.of !== 'field' && !setUp['antenna-factor']) {
    const others = '"kind: conducted" if taken at the antenna port, or "kind: eirp" if already corrected';
    return ['file', `levels in ${unit} need "antenna-factor" and "distance" if radiated, ${others}`];
  }
  return setUp.distance === undefined ? ['file', 'a radiated trace needs "distance", such as 3 m'] : undefined;
}

/** A trace's levels in dBm. Undefined if they cannot be had, with the reason reported. */
export function correctedLevels(
  trace: Trace,
  setUp: SetUp,
  context: z.RefinementCtx,
  oneOfSeveral: boolean,
): number[] | undefined {
  const refuse = (key: string, message: string): undefined => {
    const which = oneOfSeveral ? ` (this is "${trace.name}": "trace" chooses among the file's traces)` : '';
    reject(context, message + which, [key]);
    return undefined;
  };
  const scale = trace.unit && SCALES[trace.unit];
  const flaw = flawOf(trace, scale, setUp);
  if (flaw || !scale) return flaw && refuse(...flaw);
  const { frequenciesHz, levels, rbwHz = 1 } = trace;
  const [firstHz = 0, lastHz = 0] = [frequenciesHz[0], frequenciesHz.at(-1)];
  for (const key of ['antenna-factor', 'cable-loss', 'preamp'] as const) {
    if (setUp[key] && (setUp[key](firstHz) === undefined || setUp[key](lastHz) === undefined)) {
      return refuse(key, `must cover the whole trace, from ${formatHz(firstHz)} to ${formatHz(lastHz)}`);
    }
  }
  let offsetDb = scale.offsetDb + (scale.of === 'density' ? toDb(rbwHz) : 0);
  if (setUp['antenna-factor']) offsetDb += VOLTAGE_OVER_POWER_DB;
  // §15.31(f)(1): 20 dB a decade.
  if (setUp.distance !== undefined) offsetDb += 2 * toDb(setUp.distance / REFERENCE_DISTANCE_M) - FIELD_OVER_EIRP_DB;
  return levels.map((level, index) => {
    const hertz = frequenciesHz[index] ?? 0;
    const decibels = scale.decade ? Math.max(scale.decade * Math.log10(Math.abs(level)), SILENCE_DB) : level;
    const lossDb = (setUp['antenna-factor']?.(hertz) ?? 0) + (setUp['cable-loss']?.(hertz) ?? 0);
    return decibels + offsetDb + lossDb - (setUp.preamp?.(hertz) ?? 0);
  });
}
