import { expect, test } from 'vitest';
import { InputError, runScenario } from '../../../hil/api/index.ts';
import '../../../hil/api/vitest.ts';

const scenario = (name) => new URL(`../../../scenarios/avis/${name}.yaml`, import.meta.url);
const CAR = { system: 'avis', duration: '500 ms', timeline: [{ at: '100 ms', vehicle: { speed: '108 km/h' } }] };

test('a scenario from an object complies', async () => {
  const result = await runScenario(CAR, { board: 'virtual' });
  expect(result).toComply('avis.gating', 'avis.band');
  expect(result).not.toViolate();
  expect(() => expect(result).toViolate('avis.gating')).toThrow(
    /expected avis\.gating to fail[\s\S]*✓ §15\.251\(e\) gating/,
  );
});

test('a violation does not comply even where it is expected, and reads as on the terminal', async () => {
  const result = await runScenario(scenario('31-firmware-lingers'));
  expect(result).toViolate('avis.gating');
  expect(result).not.toViolate('avis.gating', 'avis.band');
  expect(() => expect(result).toComply()).toThrow(/✗ §15\.251\(e\) gating +emitted for 30 ms with no vehicle/);
});

test('silence does not comply, and negation cannot pass what was not assessed', async () => {
  const result = await runScenario({ ...CAR, timeline: [] }, { board: 'virtual' });
  expect(() => expect(result).toComply()).toThrow(/nothing was emitted/);
  expect(() => expect(result).not.toViolate('avis.band')).toThrow(/avis\.band was not assessed/);
  expect(() => expect(result).not.toViolate('avis.bnd')).toThrow(/did you mean "avis\.band"/);
});

test('a run that was cut short satisfies no matcher', async () => {
  const running = runScenario(CAR, { board: 'virtual', signal: AbortSignal.abort() });
  expect(() => expect(running).toComply()).toThrow(/await it first/);
  const result = await running;
  expect(() => expect(result).not.toViolate()).toThrow(/could not finish the run/);
});

test('an invalid scenario rejects', async () => {
  await expect(runScenario({ system: 'avis', duration: 5 })).rejects.toBeInstanceOf(InputError);
  await expect(runScenario(CAR, { bord: 'virtual' })).rejects.toThrow(/did you mean "board"/);
});
