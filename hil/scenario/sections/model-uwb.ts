import * as z from 'zod';
import type { Fields } from '../fields.ts';

/** Keys of a UWB scenario's `model` block, and of a `configure` command. */
export const UWB_PLAN_KEYS = {
  channel: z.int().default(5),
};

export function readUwbPlan(given: Fields<typeof UWB_PLAN_KEYS>): { channel: number } {
  return { channel: given.channel };
}
