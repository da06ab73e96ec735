import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../hil/errors.ts';
import { loadScenario, parseScenario } from '../../../hil/scenario/load.ts';
import { folderWith } from '../../support/bench.ts';

const BASE = 'system: avis\nduration: 600 ms\n';
const VCO = 'firmware: a.hex\nradio: { kind: ramp-vco, from: 3 GHz, slope: 1 MHz/us, ceiling: 3.2 GHz';
const FULL = `name: Péage\n${BASE}conditions: { temperature: [-20 °C, 50 °C] }\ntimeline:\n  - at: 50 µs\n    vehicle: { speed: 60 mph }\n`;

const load = (content, name = 's.yaml') =>
  loadScenario(join(folderWith({ [name]: content, 'a.hex': '', 'in/c.vcd': '' }), name));

test('all but system and duration defaults to the reference bench', () => {
  expect(load(BASE)).toMatchObject({
    name: 's',
    durationNs: 600e6,
    subject: { kind: 'model' },
    board: { clockHz: 16e6, leaseNs: 20e6 },
    radio: { kind: 'adf4158', referenceHz: 20e6, powerDbm: -42, pins: { enable: 8 }, drift: { ppmPerC: 0.5 } },
    site: { fieldM: [-2, 2], sensor: { pin: 2, zoneM: [-0.5, 0.5] } },
    corners: [{ temperatureC: 25, supplyV: 3.3 }],
    expect: { violations: [], emits: true },
  });
});

test('lists of conditions make every combination', () => {
  const { corners } = load(`${BASE}conditions: { temperature: [0 degC, 50 degC], supply: [85 %, 3.6 V] }`);
  expect(corners.map(Object.values)).toEqual([
    [0, 2.805],
    [0, 3.6],
    [50, 2.805],
    [50, 3.6],
  ]);
});

test('a drift term is known by its unit', () => {
  const { radio } = load(`${BASE}radio: { drift: [-0.05 dB/°C, 200 ppb/V] }`);
  expect(radio.drift).toEqual({ ppmPerC: 0.5, ppmPerV: 0.2, dbPerC: -0.05, dbPerV: 0 });
});

describe('a file as people save it reads like a clean one', () => {
  const essence = ({ name, durationNs, corners, timeline }) => ({ name, durationNs, corners, timeline });
  test.each([
    ['BOM and CRLF', `\ufeff${FULL.replaceAll('\n', '\r\n')}`],
    ['CR', FULL.replaceAll('\n', '\r')],
    ['UTF-16 LE', Buffer.from(`\ufeff${FULL}`, 'utf16le')],
    ['UTF-16 BE', Buffer.from(`\ufeff${FULL}`, 'utf16le').swap16()],
    ['UTF-16 without a mark', Buffer.from(FULL, 'utf16le')],
    ['Windows-1252', Buffer.from(FULL.replace('-20', '\x9620'), 'latin1')],
    ['no-break spaces', FULL.replaceAll(' ', '\u00a0')],
    ['capitals', FULL.replace('avis', 'AVIS')],
    ['an emptied block', `${FULL}site:\n#  field: [-1 m, 1 m]\n`],
    ['an anchor and a merge', FULL.replace('{ speed: 60 mph }', '{ <<: &car { speed: 60 mph } }')],
  ])('%s', (_, content) => {
    expect(essence(load(content))).toEqual(essence(load(FULL)));
  });

  test('JSON, indented with tabs', () => {
    expect(load(JSON.stringify({ system: 'uwb', duration: '1 s' }, undefined, '\t'), 's.json').durationNs).toBe(1e9);
  });

  test('a Windows path', () => {
    const { subject } = load(
      `system: uwb\nduration: 1 s\ncapture: { file: in\\c.vcd, channels: { D10: a, D11: b, D13: c } }`,
    );
    expect(subject.capture.file).toMatch(/in.c\.vcd$/);
  });
});

test.each([
  ['', /s\.yaml:1: the file is empty/],
  ['- a', /:1: this is not a block of keys/],
  ['duration: 1 s', /:1: system is missing/],
  ['sytem: avis', /:1: unknown key "sytem": did you mean "system"/],
  ['system: avis', /:1: duration is missing/],
  ['system: avsi\nduration: 1 s', /:1: system: "avsi" is not known: did you mean "avis"/],
  ['system: avis\nduration: 600', /:2: duration: 600 needs a unit/],
  ['system: avis\nduration: -1 s', /:2: duration: -1 s must be more than 0 s/],
  ['system: avis\nduration: 25 h', /:2: duration: 25 h must be at most/],
  [`${BASE}timelin: []`, /:3: unknown key "timelin": did you mean "timeline"/],
  [`${BASE}radio:\n  powr: -42 dBm`, /:4: radio: unknown key "powr": did you mean "power"/],
  [`${BASE}radio:\n  enable: D42`, /:4: radio\.enable: the board has no pin D42/],
  [`${BASE}radio:\n  enable: A6`, /A6 is an analogue input only/],
  [`${BASE}radio:\n  enable: D2`, /D2 is already radio\.enable/],
  [`${BASE}radio:\n  enable: D1`, /:4: .*uses D1 for the serial line/],
  [`${BASE}radio: { kind: dw1000 }`, /radio\.kind: "dw1000" is not known: use one of adf4158, ramp-vco/],
  [`${BASE}model:\n  sweep: { from: 2950 mHz }`, /:4: model\.sweep\.from: .*did you mean MHz/],
  [`${BASE}model:\n  sweep: { rate: 10,000/s }`, /write numbers without commas/],
  [`${BASE}site: { field: [2 m, -2 m] }`, /site\.field must run from the lower end/],
  [`${BASE}conditions: { temperature: -300 degC }`, /must be more than −273\.15/],
  [`${BASE}conditions: { temperature: [] }`, /must not be an empty list/],
  [`${BASE}firmware: b.hex`, /:3: firmware: there is no file b\.hex/],
  [`${BASE}firmware:`, /:3: firmware must be a path/],
  [`${BASE}firmware: a.hex\nmodel: {}`, /only one thing can be under test/],
  [`${BASE}${VCO}, sync: D8 }`, /D8 is already radio\.enable/],
  [`${BASE}${VCO} }\ntimeline: [{ at: 0 s, fault: lock-lost }]`, /a ramp-vco has no lock to lose/],
  [`${BASE}${VCO} }\ntimeline: [{ at: 0 s, fault: host-freeze }]`, /host-freeze has no effect/],
  [
    `${BASE}capture: { file: in/c.vcd, channels: { D10: a, D11: b, D13: c } }`,
    /needs a channel for D8, the radio's enable/,
  ],
  [
    `${BASE}timeline:\n  - at: 0 s\n    fault: link-down\n  - at: 1 ms\n    vehicle: { speed: 0 km/h }`,
    /:7: timeline\[1\]\.vehicle\.speed/,
  ],
  [`${BASE}timeline:\n  - { at: 1 s, fault: link-down }`, /:4: .*after the run ends/],
  [`${BASE}timeline:\n  - { at: 0 s }`, /:4: .*exactly one of/],
  [`${BASE}timeline:\n  - { at: 0 s, fault: link-dwon }`, /did you mean "link-down"/],
  [`${BASE}timeline:\n  - { at: 0 s, set: { D2: high } }`, /D2 is wired as site\.sensor\.pin/],
  [`${BASE}timeline:\n  - { at: 0 s, configure: { swep: {} } }`, /did you mean "sweep"/],
  [`${BASE}expect: { violations: [avis.gatng] }`, /did you mean "avis\.gating"/],
  [`${BASE}expect: { emits: maybe }`, /must be true or false/],
  [`${BASE}duration: 1 s`, /:3: this key is given twice/],
  [`${BASE}---\n${BASE}`, /a second document/],
  [`${BASE}site:\n\tfield: 1`, /:4: indent with spaces/],
  [`${BASE}name: [`, /not valid YAML/],
  [`${BASE}name: *gone`, /:3: the alias \*gone has no anchor/],
  [`${BASE}timeline: &a [*a]`, /inside its own anchor/],
  [`${BASE}name: ${'['.repeat(5000)}${']'.repeat(5000)}`, /nest more than/],
  ['\0\x01\x02\0\0\0', /binary file/],
])('refuses %j', (content, message) => {
  expect(() => load(content)).toThrow(message);
});

describe('limits', () => {
  test('a billion laughs is refused without being expanded', () => {
    const levels = Array.from({ length: 12 }, (_, n) => `a${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`)}]`);
    expect(() => load(`${BASE}a0: &a0 x\n${levels.join('\n')}`)).toThrow(
      /aliases expand to more than 1,000,000 values/,
    );
  });

  test('one vehicle may be aliased a thousand times', () => {
    const events = Array.from(
      { length: 1000 },
      (_, n) => `  - { at: ${n / 2} ms, vehicle: ${n ? '*car' : '&car { speed: 9 m/s }'} }`,
    );
    expect(load(`${BASE}timeline:\n${events.join('\n')}`).timeline).toHaveLength(1000);
  });

  test('a file past the size limit', () => {
    expect(() => load(BASE + '#'.repeat(5 << 20))).toThrow(/at most 4 MiB/);
  });
});

test('a scenario from the network may name no file, and learns nothing of the disk', () => {
  for (const keys of [{ firmware: '/' }, { model: { module: 'x.ts' } }, { traces: [{ file: 'absent.csv' }] }]) {
    const parse = () => parseScenario({ system: 'avis', duration: '1 s', ...keys }, { file: 'remote', files: false });
    expect(parse).toThrow(/takes no files or code/);
  }
});

test('a damaged file loads or is refused by name, and never crashes', () => {
  const folder = folderWith();
  const edit = fc.tuple(
    fc.nat(FULL.length),
    fc.nat(6),
    fc.constantFrom('', ':', '[', '{', '\n', '- ', '&a', '*a', '!x ', 'null', '0', '"', '? '),
  );
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) => {
      const file = join(folder, 's.yaml');
      writeFileSync(
        file,
        edits.reduce((text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut), FULL),
      );
      try {
        expect(loadScenario(file).durationNs).toBeGreaterThan(0);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        expect(error.message).toContain(file);
      }
    }),
    { seed: 1, numRuns: 500 },
  );
});
