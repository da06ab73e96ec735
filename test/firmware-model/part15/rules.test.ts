import { expect, test } from 'vitest';
import { AVIS_BANDS, AVIS_SWEEP_RATE, UWB_BAND } from '../../../firmware-model/part15/bands.ts';
import { INSTALLATIONS, PROHIBITED_INSTALLATIONS } from '../../../firmware-model/part15/installations.ts';
import { avisLabel } from '../../../firmware-model/part15/label.ts';
import * as limits from '../../../firmware-model/part15/limits.ts';
import { RESTRICTED_BANDS } from '../../../firmware-model/part15/restricted-bands.ts';

const band = (text, scale) => {
  const [fromHz, toHz] = text.split('-').map((end) => Math.round(end * scale));
  return { fromHz, toHz };
};
const inMegahertz = ({ fromHz, toHz }) => `${fromHz / 1e6}-${toHz / 1e6}`;

/** As §15.205(a) prints it: three columns in MHz, and one in GHz. */
const RESTRICTED_TABLE = `
0.090-0.110 | 16.42-16.423 | 399.9-410 | 4.5-5.15
0.495-0.505 | 16.69475-16.69525 | 608-614 | 5.35-5.46
2.1735-2.1905 | 16.80425-16.80475 | 960-1240 | 7.25-7.75
4.125-4.128 | 25.5-25.67 | 1300-1427 | 8.025-8.5
4.17725-4.17775 | 37.5-38.25 | 1435-1626.5 | 9.0-9.2
4.20725-4.20775 | 73-74.6 | 1645.5-1646.5 | 9.3-9.5
6.215-6.218 | 74.8-75.2 | 1660-1710 | 10.6-12.7
6.26775-6.26825 | 108-121.94 | 1718.8-1722.2 | 13.25-13.4
6.31175-6.31225 | 123-138 | 2200-2300 | 14.47-14.5
8.291-8.294 | 149.9-150.05 | 2310-2390 | 15.35-16.2
8.362-8.366 | 156.52475-156.52525 | 2483.5-2500 | 17.7-21.4
8.37625-8.38675 | 156.7-156.9 | 2690-2900 | 22.01-23.12
8.41425-8.41475 | 162.0125-167.17 | 3260-3267 | 23.6-24.0
12.29-12.293 | 167.72-173.2 | 3332-3339 | 31.2-31.8
12.51975-12.52025 | 240-285 | 3345.8-3358 | 36.43-36.5
12.57675-12.57725 | 322-335.4 | 3600-4400 | 38.6-Infinity
13.36-13.41 | | |`;

test('§15.205(a)', () => {
  const rows = RESTRICTED_TABLE.trim()
    .split('\n')
    .map((row) => row.split('|'));
  const printed = rows.flatMap((cells) =>
    cells.flatMap((cell, column) => (cell.trim() ? band(cell, column === 3 ? 1e9 : 1e6) : [])),
  );
  expect(RESTRICTED_BANDS).toEqual(printed.sort((a, b) => a.fromHz - b.fromHz));
});

test('§15.251: the four bands are what the restricted ones leave of 2.9 to 3.6 GHz', () => {
  expect(AVIS_BANDS).toEqual(['2.9-3.26', '3.267-3.332', '3.339-3.3458', '3.358-3.6'].map((text) => band(text, 1e9)));
  for (const { fromHz, toHz } of AVIS_BANDS) {
    const below = RESTRICTED_BANDS.findIndex((restricted) => restricted.toHz === fromHz);
    expect(RESTRICTED_BANDS[below + 1].fromHz).toBe(toHz);
  }
});

test('§15.251(b) and (c)', () => {
  expect(limits.AVIS_FIELD_LIMITS).toEqual({ anyDirection: 3000, horizontal: 400, outOfSweep: 100 });
  expect(inMegahertz(limits.AVIS_SEARCH)).toBe('30-20000');
  expect(AVIS_SWEEP_RATE).toEqual({ min: 4000, max: 50_000 });
});

test('§15.251(f) with §15.19(a)(3)', () => {
  expect(avisLabel(45).split(/ \(\d\) /)).toEqual([
    'This device complies with part 15 of the FCC Rules. Operation is subject to the following three conditions:',
    'This device may not cause harmful interference,',
    'this device must accept any interference received, including interference that may cause undesired operation, and,',
    'during use this device (the antenna) may not be pointed within ±45 degrees of the horizontal plane.',
  ]);
});

test('§15.250(a), (d)(1) and (d)(2)', () => {
  const rows = (table) => table.map((row) => `${inMegahertz(row)} ${row.eirpDbm}`);
  expect(inMegahertz(UWB_BAND)).toBe('5925-7250');
  expect(rows(limits.UWB_AVERAGE_LIMITS)).toEqual([
    '960-1610 -75.3',
    '1610-1990 -63.3',
    '1990-3100 -61.3',
    '3100-5925 -51.3',
    '5925-7250 -41.3',
    '7250-10600 -51.3',
    '10600-Infinity -61.3',
  ]);
  expect(rows(limits.UWB_GPS_LIMITS)).toEqual(['1164-1240 -85.3', '1559-1610 -85.3']);
});

test('§15.250(c)', () => {
  expect(INSTALLATIONS.filter((use) => !PROHIBITED_INSTALLATIONS[use])).toEqual([
    'indoor',
    'handheld',
    'vehicle',
    'ship',
  ]);
  expect(INSTALLATIONS.filter((use) => PROHIBITED_INSTALLATIONS[use])).toEqual([
    'fixed-outdoor',
    'aircraft',
    'satellite',
    'toy',
  ]);
});

test('§15.250(d)(3): 20 log(RBW / 50) dBm', () => {
  expect([50e6, 5e6, 1e6].map(limits.uwbPeakLimitDbm)).toEqual([0, -20, expect.closeTo(-33.98, 2)]);
});

test('§15.209(a), and its detectors under §15.35', () => {
  const row = (limit) =>
    `${inMegahertz(limit)} ${limit.microvoltsPerMetre}${limit.overKilohertz ? '/F' : ''} at ${limit.distanceM}`;
  expect(limits.GENERAL_LIMITS.map(row)).toEqual([
    '0.009-0.49 2400/F at 300',
    '0.49-1.705 24000/F at 30',
    '1.705-30 30 at 30',
    '30-88 100 at 3',
    '88-216 150 at 3',
    '216-960 200 at 3',
    '960-Infinity 500 at 3',
  ]);
  expect(limits.GENERAL_DETECTORS.map((each) => `${inMegahertz(each)} ${each.detector} ${each.rbwHz}`)).toEqual([
    '0.009-0.15 quasi-peak 200',
    '0.15-30 quasi-peak 9000',
    '30-1000 quasi-peak 120000',
    '1000-Infinity average 1000000',
  ]);
});

test('§15.33(a)(1): the tenth harmonic or 40 GHz, whichever is lower', () => {
  expect([3.25e9, 6.5e9].map(limits.searchTopHz)).toEqual([32.5e9, 40e9]);
});
