import * as z from 'zod';
import { SECOND } from '../../signals/time.ts';
import { choice, type Interval, interval, list, section } from '../fields.ts';
import { LENGTH, SPEED, TEMPERATURE, TIME } from '../units/kinds.ts';
import { POSSIBLE_TEMPERATURES, type Supply, supply } from './conditions.ts';
import { FAULTS, type Fault, POSSIBLE_LENGTHS, POSSIBLE_SPEEDS } from './timeline.ts';

/** The ranges that `txbench explore` draws from. What has no range stays as the scenario has it. */
export interface ExploreSettings {
  speedMps: Interval;
  lengthM: Interval;
  mostVehicles: number;
  temperatureC: Interval | undefined;
  supply: readonly [Supply, Supply] | undefined;
  bounceNs: Interval | undefined;
  faults: Fault[];
  faultTimeNs: Interval;
}

const count = 'must be a whole number from 1 to 1000';

export const exploreSection = section({
  speed: interval(SPEED, POSSIBLE_SPEEDS).prefault(['5 km/h', '200 km/h']),
  length: interval(LENGTH, POSSIBLE_LENGTHS).prefault(['2 m', '22 m']),
  vehicles: z.int(count).min(1, count).max(1000, count).default(16).describe('The most vehicles in one run.'),
  temperature: interval(TEMPERATURE, POSSIBLE_TEMPERATURES).optional(),
  supply: z.tuple([supply, supply], { error: 'must be a list of two: [from, to], in V or %' }).optional(),
  bounce: interval(TIME, { min: 0, max: SECOND }).optional().describe("The sensor's chatter."),
  faults: list(choice(FAULTS)).default([]).describe('The faults to inject.'),
  'fault-time': interval(TIME, { min: 1000, max: 60 * SECOND })
    .prefault(['100 us', '500 ms'])
    .describe('How long each lasts.'),
}).transform(
  (given): ExploreSettings => ({
    speedMps: given.speed,
    lengthM: given.length,
    mostVehicles: given.vehicles,
    temperatureC: given.temperature,
    supply: given.supply,
    bounceNs: given.bounce,
    faults: given.faults,
    faultTimeNs: given['fault-time'],
  }),
);
