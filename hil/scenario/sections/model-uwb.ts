import * as z from 'zod';
import {
  CHANNEL_NUMBERS,
  DATA_RATES_KBPS,
  FRAME_BYTES,
  PREAMBLE_SYMBOLS,
  PRFS_MHZ,
} from '../../../firmware-model/drivers/dw1000-phy.ts';
import { UWB_MODES, type UwbPlan } from '../../../firmware-model/uwb/plan.ts';
import { MICROSECOND } from '../../signals/time.ts';
import { choice, type Fields, reject } from '../fields.ts';
import { LIMITS } from '../limits.ts';
import { FREQUENCY, type Kind, TIME } from '../units/kinds.ts';
import { quantity } from '../units/quantity.ts';

/** In kb/s. */
const DATA_RATE: Kind = {
  name: 'a data rate',
  example: '6.8 Mb/s',
  show: (value) => `${value} kb/s`,
  read(value, unit) {
    const prefix = /^([kKM]?) ?(?:b\/s|bps|bits?\/s)$/.exec(unit)?.[1];
    return prefix === undefined ? undefined : value * ({ '': 1e-3, M: 1e3 }[prefix] ?? 1);
  },
};

/** One of the few numbers that the DW1000 can take. */
function oneOf<Value extends number>(values: readonly Value[]): z.ZodLiteral<Value> {
  return z.literal(values, { error: `must be one that the DW1000 has: ${values.join(', ')}` });
}

/** The same for a quantity. `scale` is the size of the values' unit in that of `kind`. */
function quantityOf<Value extends number>(
  kind: Kind,
  values: readonly Value[],
  scale: number,
): z.ZodType<Value, string> {
  const choices = values.map((value) => kind.show(value * scale)).join(', ');
  return quantity(kind).transform(
    (given, context) =>
      values.find((value) => value === Math.round(given / scale)) ??
      reject(context, `must be one that the DW1000 has: ${choices}`),
  );
}

const BYTES_ERROR = `must be a whole number from ${FRAME_BYTES.min} to ${FRAME_BYTES.max}`;

/** Keys of a UWB scenario's `model` block, and of a `configure` command. What is illegal is the model's to refuse. */
export const UWB_PLAN_KEYS = {
  channel: oneOf(CHANNEL_NUMBERS).default(5),
  prf: quantityOf(FREQUENCY, PRFS_MHZ, 1e6).prefault('64 MHz'),
  'data-rate': quantityOf(DATA_RATE, DATA_RATES_KBPS, 1).prefault('6.8 Mb/s'),
  preamble: oneOf(PREAMBLE_SYMBOLS).default(256).describe('In symbols.'),
  bytes: z
    .int(BYTES_ERROR)
    .min(FRAME_BYTES.min, BYTES_ERROR)
    .max(FRAME_BYTES.max, BYTES_ERROR)
    .default(12)
    .describe('In each frame, with the check sequence.'),
  interval: quantity(TIME, { min: 0, max: LIMITS.durationNs })
    .prefault('250 ms')
    .describe('From frame to frame. The model stretches one that is too short.'),
  mode: choice(UWB_MODES).prefault('frames'),
};

export function readUwbPlan(given: Fields<typeof UWB_PLAN_KEYS>): UwbPlan {
  return {
    mode: given.mode,
    channel: given.channel,
    prfMhz: given.prf,
    dataRateKbps: given['data-rate'],
    preambleSymbols: given.preamble,
    bytes: given.bytes,
    intervalUs: Math.round(given.interval / MICROSECOND),
  };
}
