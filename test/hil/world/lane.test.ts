import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Agenda } from '../../../hil/bench/agenda.ts';
import { Faults } from '../../../hil/world/faults.ts';
import { Lane } from '../../../hil/world/lane.ts';
import { Occupancy, stayIn } from '../../../hil/world/occupancy.ts';

const MS = 1e6;
const CAR = { speedMps: 30, lengthM: 4.5 };

function drive(arrange, sensor = {}) {
  const time = { nowNs: 0 };
  const agenda = new Agenda(time);
  const edges = [];
  const site = { fieldM: [-2, 2], sensor: { pin: 2, zoneM: [-0.5, 0.5], activeHigh: true, bounceNs: 0, ...sensor } };
  const lane = new Lane(site, agenda, {
    sensor: (high) => edges.push([Math.round(time.nowNs / 1e3) / 1e3, high]),
    field() {},
  });
  const faults = new Faults(agenda, { 'sensor-stuck-on': (active) => lane.stick('on', active) }, () => {});
  arrange(lane, faults);
  while (agenda.nextNs < Infinity) {
    time.nowNs = Math.max(time.nowNs, agenda.nextNs);
    agenda.runOne();
  }
  return edges;
}

test('a vehicle is in a zone while any part of it overlaps', () => {
  // 1.5 m to the zone, then 1 m of zone and 4.5 m of car, at 30 m/s.
  expect(drive((lane) => lane.send(CAR, 100 * MS))).toEqual([
    [150, true],
    [333.333, false],
  ]);
  expect(stayIn([-2, 2], CAR, -2, 100 * MS).endNs / MS).toBeCloseTo(100 + 8500 / 30, 6);
});

test('a stop delays only the edges that come after it', () => {
  const stopping = (frontM, forNs) => drive((lane) => lane.send({ ...CAR, stop: { frontM, forNs } }, 0));
  expect(stopping(-1, 1000 * MS)).toEqual([
    [1050, true],
    [1233.333, false],
  ]);
  expect(stopping(1, 1000 * MS)).toEqual([
    [50, true],
    [1233.333, false],
  ]);
  expect(stopping(6, 1000 * MS)).toEqual([
    [50, true],
    [233.333, false],
  ]);
  expect(stopping(1, Infinity)).toEqual([[50, true]]);
  expect(stopping(-1, Infinity)).toEqual([]);
});

test('vehicles that overlap or abut hold the sensor without a glitch', () => {
  const truck = { speedMps: 10, lengthM: 9 };
  const edges = drive((lane) => {
    for (const atMs of [0, 1000, 1500]) lane.send(truck, atMs * MS);
  });
  expect(edges).toEqual([
    [150, true],
    [2650, false],
  ]);
});

test('a bouncing sensor settles on the truth after its bounce time, active low too', () => {
  const edges = drive((lane) => lane.send(CAR, 0), { bounceNs: 10 * MS, activeHigh: false });
  expect(edges).toHaveLength(14);
  expect([edges[0], edges[6], edges[13]]).toEqual([
    [50, false],
    [60, false],
    [243.333, true],
  ]);
});

test('overlapping faults end with the last of them', () => {
  const edges = drive((_, faults) => {
    faults.schedule({ fault: 'sensor-stuck-on', atNs: 10 * MS, forNs: 50 * MS });
    faults.schedule({ fault: 'sensor-stuck-on', atNs: 20 * MS, forNs: 10 * MS });
  });
  expect(edges).toEqual([
    [10, true],
    [60, false],
  ]);
});

test('an occupancy is the union of its stays, in whatever order they come', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(50), fc.nat(10))), (stays) => {
      const occupancy = new Occupancy();
      for (const [start, length] of stays) occupancy.add({ startNs: start, endNs: start + length });
      for (let at = 0; at < 62; at++) {
        expect(occupancy.holds(at)).toBe(stays.some(([start, length]) => start <= at && at < start + length));
        if (occupancy.holds(at)) expect(occupancy.holds(occupancy.from(at).endNs)).toBe(false);
      }
    }),
    { seed: 2 },
  );
});
