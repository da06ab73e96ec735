import type * as z from 'zod';
import { list, path, section } from '../fields.ts';

export const tracesSection = list(section({ file: path }));

export type TraceSettings = z.output<typeof tracesSection>[number];
