import { expect, test } from 'vitest';
import { readLabFile, readPattern } from '../../../hil/lab/index.ts';
import { MSI } from './exports.ts';
import { SAVINGS, saved } from './files.ts';

const read = (text: string | Uint8Array) => readPattern(saved(text));

test('MSI angles run downward, its figures are losses, and dBd is 2.15 dB below dBi', () => {
  expect(read(MSI)).toEqual({
    peakGainDbi: 15,
    elevationsDeg: [-180, -90, -10, 0, 10, 90],
    relativeDb: [-25, -18, 0, -0.5, -3, -22],
    frequencyHz: 3.1e9,
    notes: [],
  });
});

test.each([
  ...Object.entries(SAVINGS),
  ['tabs', (text: string) => text.replaceAll(' ', '\t')],
  ['decimal commas', (text: string) => text.replaceAll('.', ',')],
  ['lower case', (text: string) => text.toLowerCase()],
  ['gain in dBi', (text: string) => text.replace('12.85 dBd', '15dBi')],
  ['the unit before the gain', (text: string) => text.replace('12.85 dBd', '(dBi) 15')],
] as const)('an MSI file with %s reads the same', (_, save) => {
  expect(read(save(MSI))).toEqual(read(MSI));
});

test('MSI gain without a reference is dBd, with a note; without GAIN there is none', () => {
  expect(read(MSI.replace(' dBd', ''))).toMatchObject({ peakGainDbi: 15, notes: [expect.stringContaining('dBd')] });
  expect(read(MSI.replace(/GAIN.*/, '')).peakGainDbi).toBeUndefined();
});

test('MSI figures that are all negative are relative gain', () => {
  expect(read(MSI.replace(/^(\d+) /gm, '$1 -')).relativeDb).toEqual(read(MSI).relativeDb);
});

test.each([
  'Elevation (deg),Gain (dBi)\n-30,3\n0,15\n30,5\n',
  'Winkel [°];Gewinn [dBd]\n0;12,85\n30;2,85\n330;0,85\n360;12,85\n',
  'gain_dbi angle_deg\n5 30\n15 0\n3 -30\n',
  'Freq [GHz],Phi [deg],Theta [deg],GainTotal [dBi]\n3.1,0,-30,3\n3.1,0,0,15\n3.1,0,30,5\n',
  'Angle,Horizontal (dBi),Vertical (dBi)\n-30,9,3\n0,15,15\n30,9,5\n',
  'Angle,dBi,Remark\n-30,3,mast\n0,15,peak\n30,5,clear\n',
  '-30°,3 dBi\n0°,15 dBi\n30°,5 dBi\n',
  `Angle (rad),dBi\n${-Math.PI / 6},3\n0,15\n${Math.PI / 6},5\n`,
])('reads a table of angle and gain (%#)', (text) => {
  const pattern = read(text);
  expect(readLabFile(saved(text)).kind).toBe('antenna');
  expect(pattern).toMatchObject({ peakGainDbi: 15, elevationsDeg: [-30, 0, 30] });
  expect(pattern.relativeDb).toEqual([-12, 0, -10].map((gain) => expect.closeTo(gain, 9)));
});

test.each([
  'Angle (deg),Gain (dB)\n-30,-12\n0,0\n30,-10\n',
  'Angle (deg),Attenuation (dB)\n-30,12\n0,0\n30,10\n',
  '-30,3\n0,15\n30,5\n',
])('gain without a reference gives the shape alone (%#)', (text) => {
  expect(read(text)).toMatchObject({ peakGainDbi: undefined, relativeDb: [-12, 0, -10] });
});

test.each([
  [MSI.slice(0, MSI.indexOf('VERTICAL')), 'no VERTICAL section'],
  [MSI.slice(0, MSI.indexOf('350')), 'VERTICAL has 5 of its 6 rows'],
  [MSI.replace('18.0', '1B.0'), 'file:13: "90 1B.0" stands among the data'],
  [MSI.replace('12.85', 'high'), 'file:3: "high dBd" is not a gain'],
  ['Azimuth (deg),Gain (dBi)\n-30,3\n0,15\n30,5\n', 'a horizontal cut'],
  ['Theta (deg),Gain (dBi)\n0,-10\n90,15\n180,-10\n', 'theta is ambiguous'],
  ['Angle (deg),3 GHz (dBi),3.5 GHz (dBi)\n-30,3,3\n0,15,16\n30,5,5\n', 'the gain is ambiguous'],
  ['Phi (deg),Theta (deg),dBi\n0,0,15\n0,30,3\n90,30,5\n', 'two angles vary'],
  ['Angle (deg),dBi\n0,15\n30,3\n60,1\n0,5\n', 'file:5: this angle comes twice'],
  ['Angle (deg),dBi\n0,15\n30,\n60,1\n', 'file:3: this row lacks'],
  ['Angle (deg),dBi\n0,15\n30,3\n', 'three angles or more'],
  ['2950,-40\n3000,-41\n3050,-42\n', 'more than a full circle'],
  ['MHz,dBm\n10,-40\n20,-41\n30,-42\n', 'no column holds angles'],
])('refuses a pattern that is damaged or ambiguous (%#)', (text, cause) => {
  expect(() => read(text)).toThrow(cause);
});
