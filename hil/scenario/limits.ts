import { MEBIBYTE } from '../files/read.ts';
import { SECOND } from '../signals/time.ts';

/** Past these a scenario is refused at once. docs/scenarios.md lists them. */
export const LIMITS = {
  fileBytes: 4 * MEBIBYTE,
  aliases: 10_000,
  /** Values in the scenario once its aliases are expanded. */
  values: 1_000_000,
  depth: 32,
  durationNs: 24 * 3600 * SECOND,
  corners: 256,
} as const;
