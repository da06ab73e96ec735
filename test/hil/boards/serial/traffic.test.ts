import { expect, test } from 'vitest';
import { Traffic } from '../../../../hil/boards/serial/traffic.ts';
import { scenarioOf } from '../../../support/bench.ts';

const MS = 1e6;

/** At 10 m/s its front takes 150 ms from the field's edge to the zone, and a metre of it 200 ms through the zone. */
const car = (at) => ({ at, vehicle: { speed: '10 m/s', length: '1 m' } });

function trafficOf(timeline, duration = '100 s') {
  const scenario = scenarioOf({ system: 'avis', duration, timeline });
  return { traffic: new Traffic(scenario.site, scenario.timeline), events: scenario.timeline };
}

test('a schedule is sent once, and again only when the board is running out', () => {
  const { traffic } = trafficOf(Array.from({ length: 20 }, (_, index) => car(`${index} s`)));
  const first = traffic.scheduleAt(-MS);
  expect(first.high).toBe(false);
  expect(first.flipsNs).toHaveLength(24);
  expect(first.flipsNs.slice(0, 3)).toEqual([150 * MS, 350 * MS, 1150 * MS]);
  expect(traffic.scheduleAt(5200 * MS)).toBeUndefined();

  const second = traffic.scheduleAt(6200 * MS);
  expect([second.high, second.flipsNs[0], second.flipsNs.length]).toEqual([true, 6350 * MS, 24]);
});

test('an event added in mid-run takes its place among those already sent', () => {
  const { traffic } = trafficOf([car('0 s'), car('5 s')]);
  traffic.scheduleAt(0);
  traffic.add(trafficOf([{ at: '1 s', fault: 'sensor-stuck-on', for: '1 s' }]).events[0]);
  expect(traffic.scheduleAt(200 * MS)).toEqual({
    high: true,
    flipsNs: [350, 1000, 2000, 5150, 5350].map((ms) => ms * MS),
  });
});

test('a flip too far off for the board to place is held back', () => {
  const { traffic } = trafficOf([car('10000 s')], '10001 s');
  expect(traffic.scheduleAt(0).flipsNs).toEqual([]);
  expect(traffic.scheduleAt(9000e9).flipsNs).toHaveLength(2);
});
