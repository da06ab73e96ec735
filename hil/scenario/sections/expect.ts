import type * as z from 'zod';
import { type CheckId, checksOf, type System } from '../../checks/catalogue.ts';
import { choice, delegate, either, flag, list, section } from '../fields.ts';

export interface Expectation {
  violations: CheckId[];
  emits: boolean;
}

export function expectSection(system: System): z.ZodType<Expectation> {
  const check = choice(checksOf(system));
  const checks = list(check);
  return section({
    violations: either([checks, check], (value, context) => delegate(checks, [value].flat(), context))
      .transform((ids) => [...new Set(ids)])
      .prefault([])
      .describe('Exactly the checks that must fail.'),
    emits: flag.default(true).describe('True: silence fails the scenario. False: any emission does.'),
  });
}
