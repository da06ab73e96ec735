import type { Pin } from '../../signals/pins.ts';
import { SECOND } from '../../signals/time.ts';
import { choice, type Interval, interval, pin, section } from '../fields.ts';
import { LENGTH, TIME } from '../units/kinds.ts';
import { quantity } from '../units/quantity.ts';

export interface Site {
  fieldM: Interval;
  sensor: { pin: Pin; zoneM: Interval; activeHigh: boolean; bounceNs: number };
}

export const ALONG_THE_LANE = { min: -1000, max: 1000 };

export const siteSection = section({
  field: interval(LENGTH, ALONG_THE_LANE).prefault(['-2 m', '2 m']).describe('The radiated field, along the lane.'),
  sensor: section({
    pin: pin.prefault('D2'),
    zone: interval(LENGTH, ALONG_THE_LANE).prefault(['-0.5 m', '0.5 m']).describe('Where the sensor sees a vehicle.'),
    active: choice(['high', 'low']).prefault('high').describe("The pin's level while it sees one."),
    bounce: quantity(TIME, { min: 0, max: SECOND })
      .prefault('0 ms')
      .describe('How long it chatters after each change.'),
  }).prefault({}),
}).transform(
  ({ field, sensor }): Site => ({
    fieldM: field,
    sensor: { pin: sensor.pin, zoneM: sensor.zone, activeHigh: sensor.active === 'high', bounceNs: sensor.bounce },
  }),
);
