import type * as z from 'zod';
import { choice, section } from '../fields.ts';

export const methodSection = section({
  sweep: choice(['stopped', 'running']).prefault('stopped'),
});

export type Method = z.output<typeof methodSection>;
