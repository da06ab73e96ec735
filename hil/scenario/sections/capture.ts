import * as z from 'zod';
import type { Pin } from '../../signals/pins.ts';
import { path, readDigitalPin, reject, section, text } from '../fields.ts';

export interface CaptureSettings {
  file: string;
  channels: { pin: Pin; name: string }[];
}

export const captureSection = section({
  file: path,
  channels: z.record(z.string(), text, { error: 'must map pins to channels, as in { D8: TX_EN }' }),
}).transform(
  ({ file, channels }, context): CaptureSettings => ({
    file,
    channels: Object.entries(channels).map(([key, name]) => {
      const pin = readDigitalPin(key);
      return typeof pin === 'number' ? { pin, name } : reject(context, pin, ['channels', key]);
    }),
  }),
);
