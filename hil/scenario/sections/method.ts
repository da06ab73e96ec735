import type * as z from 'zod';
import { UWB_PEAK } from '../../../firmware-model/part15/limits.ts';
import { choice, section } from '../fields.ts';
import { FREQUENCY } from '../units/kinds.ts';
import { quantity } from '../units/quantity.ts';

export const methodSection = section({
  sweep: choice(['stopped', 'running'])
    .prefault('stopped')
    .describe('How AVIS levels are judged. §15.31(c) has the sweep stopped.'),
  rbw: quantity(FREQUENCY, { min: UWB_PEAK.minRbwHz, max: UWB_PEAK.maxRbwHz })
    .prefault('50 MHz')
    .describe('The resolution bandwidth of uwb.peak, which sets its limit.'),
}).transform(({ sweep, rbw }) => ({ sweep, peakRbwHz: rbw }));

export type Method = z.output<typeof methodSection>;
