import type * as z from 'zod';
import { interval, section } from '../fields.ts';
import { TEMPERATURE } from '../units/kinds.ts';

export const exploreSection = section({
  temperature: interval(TEMPERATURE).optional(),
});

export type ExploreSettings = z.output<typeof exploreSection>;
