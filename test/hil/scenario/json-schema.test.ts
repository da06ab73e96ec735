import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { scenarioJsonSchema } from '../../../hil/scenario/json-schema.ts';
import { findScenarios } from '../../../hil/suite/discover.ts';
import { ROOT } from '../../support/bench.ts';

const schema = scenarioJsonSchema();
const validate = new Ajv({ strict: false }).compile(schema);

test('the shipped schema is the generated one (npm run schema renews it)', async () => {
  await expect(`${JSON.stringify(schema, undefined, 2)}\n`).toMatchFileSnapshot(join(ROOT, 'scenario.schema.json'));
});

test('it accepts every scenario in the project', () => {
  for (const file of findScenarios([join(ROOT, 'scenarios'), join(ROOT, 'test/cases')])) {
    validate(parse(readFileSync(file, 'utf8'), { merge: true }));
    expect(validate.errors, file).toBeNull();
  }
});

test.each([
  [{ system: 'AVIS' }, true],
  [{ system: 'uwb', model: { channel: 5 } }, true],
  [{ system: 'radar' }, false],
  [{ duration: 600 }, false],
  [{ duration: '600' }, false],
  [{ timelin: [] }, false],
  [{ model: { channel: 5 } }, false],
  [{ radio: { kind: 'ramp-vco' } }, false],
  [{ radio: { powr: '-42 dBm' } }, false],
  [{ conditions: { temperature: ['0 °C', '50 °C'], supply: 'nominal' } }, true],
  [{ timeline: [{ at: '0 s', fault: 'gremlins' }] }, false],
  [{ expect: { violations: ['uwb.band'] } }, false],
])('%j is valid: %s', (keys, valid) => {
  expect(validate({ system: 'avis', duration: '1 s', ...keys })).toBe(valid);
});
