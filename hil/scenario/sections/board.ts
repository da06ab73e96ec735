import { LEASE_RANGE_NS } from '../../link/limits.ts';
import { choice, section } from '../fields.ts';
import { FREQUENCY, TIME } from '../units/kinds.ts';
import { quantity } from '../units/quantity.ts';

export interface BoardSettings {
  kind: 'uno' | 'pro-mini';
  clockHz: number;
  leaseNs: number;
}

export const boardSection = section({
  kind: choice(['uno', 'pro-mini']).prefault('uno'),
  clock: quantity(FREQUENCY)
    .refine((hertz) => hertz === 8e6 || hertz === 16e6, 'must be 8 MHz or 16 MHz')
    .prefault('16 MHz'),
  lease: quantity(TIME, LEASE_RANGE_NS)
    .prefault('20 ms')
    .describe("How long the transmit pin outlasts the host's last word."),
}).transform(({ kind, clock, lease }): BoardSettings => ({ kind, clockHz: clock, leaseNs: lease }));
