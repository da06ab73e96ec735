import * as z from 'zod';
import { type Pin, pinName } from '../../signals/pins.ts';
import { delegate, path, readDigitalPin, reject, section, text } from '../fields.ts';
import { FREQUENCY, type Kind } from '../units/kinds.ts';
import { quantity, quantityText } from '../units/quantity.ts';

export interface CaptureSettings {
  file: string;
  channels: { pin: Pin; name: string }[];
  /** For a file that does not state it. */
  sampleRateHz?: number | undefined;
}

const SAMPLE_RATE: Kind = { ...FREQUENCY, name: 'a sample rate', example: '24 MHz' };

/** Saleae gives its rates in samples a second: 24 MS/s. */
const sampleRate = quantityText(SAMPLE_RATE).transform((given, context) =>
  delegate(quantity(SAMPLE_RATE, { min: 1, max: 1e12 }), given.replace(/(?:Sa?\/s|sps)$/i, 'Hz'), context),
);

export const captureSection = section({
  file: path,
  channels: z
    .record(z.string(), text, { error: 'must map pins to channels, as in { D8: TX_EN }' })
    .refine((channels) => Object.keys(channels).length > 0, 'must map at least one pin, as in { D8: TX_EN }'),
  'sample-rate': sampleRate
    .optional()
    .describe('For a file that does not state it. Otherwise it is inferred from the timestamps.'),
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
