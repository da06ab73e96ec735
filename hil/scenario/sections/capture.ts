import * as z from 'zod';
import { type Pin, pinName } from '../../signals/pins.ts';
import { path, readDigitalPin, reject, section, text } from '../fields.ts';
import { FREQUENCY, type Kind } from '../units/kinds.ts';
import { quantity } from '../units/quantity.ts';

export interface CaptureSettings {
  file: string;
  channels: { pin: Pin; name: string }[];
  /** For a file that does not state it. */
  sampleRateHz?: number | undefined;
}

/** Saleae gives its rates in samples a second. */
const SAMPLE_RATE: Kind = {
  ...FREQUENCY,
  name: 'a sample rate',
  example: '24 MHz',
  read: (value, unit) => FREQUENCY.read(value, unit.replace(/(?:Sa?\/s|[Ss]ps|SPS)$/, 'Hz')),
};

export const captureSection = section({
  file: path,
  channels: z
    .record(z.string(), text, { error: 'must map pins to channels, as in { D8: TX_EN }' })
    .refine((channels) => Object.keys(channels).length > 0, 'must map at least one pin, as in { D8: TX_EN }'),
  'sample-rate': quantity(SAMPLE_RATE, { min: 1, max: 1e12 }).optional(),
}).transform(({ file, channels, 'sample-rate': sampleRateHz }, context): CaptureSettings => {
  const taken = new Set<Pin>();
  return {
    file,
    sampleRateHz,
    channels: Object.entries(channels).map(([key, name]) => {
      const pin = readDigitalPin(key);
      if (typeof pin !== 'number') return reject(context, pin, ['channels', key]);
      if (taken.has(pin)) return reject(context, `${pinName(pin)} is mapped twice`, ['channels', key]);
      taken.add(pin);
      return { pin, name };
    }),
  };
});
