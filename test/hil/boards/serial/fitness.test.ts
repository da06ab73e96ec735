import { expect, test } from 'vitest';
import { checkStock } from '../../../../hil/boards/serial/fitness.ts';
import { serialRig } from '../../../../hil/boards/serial/index.ts';
import { jumpersFor } from '../../../../hil/boards/serial/jumpers.ts';
import { judge, scenarioOf } from '../../../support/bench.ts';

const AVIS = { system: 'avis', duration: '1 s' };
const playing = (event) => ({ timeline: [{ at: '1 ms', ...event }] });

test.each([
  [playing({ fault: 'board-reset' }), /board-reset cannot be injected on a real board/],
  [playing({ fault: 'lock-lost' }), /lock-lost cannot be injected on a real board/],
  [playing({ conditions: { temperature: '60 °C' } }), /cannot change a real board's temperature/],
  [playing({ set: { D6: 'high' } }), /cannot set a real board's pins/],
  [playing({ expect: { pin: 'D6', level: 'high', within: '1 ms' } }), /reads back D2 and D8, but not D6/],
  [{ conditions: { temperature: ['0 °C', '40 °C'] } }, /cannot be lists/],
  [{ firmware: 'firmware-model/uno/txbench-uno.hex' }, /a real board runs the model/],
])('what a real board cannot do is refused before its port is opened: %j', async (data, message) => {
  const result = await judge({ ...AVIS, ...data }, { openRig: serialRig('/no/port', { allowUnleased: false }) });
  expect(result.outcome).toBe('error');
  expect(result.problems).toEqual([expect.stringMatching(message)]);
});

test('StandardFirmata is refused for a DW1000, and for a line that is to lose bytes', () => {
  expect(() => checkStock(scenarioOf({ ...AVIS, system: 'uwb' }), 'COM3', true)).toThrow(/cannot read a DW1000/);
  const lossy = scenarioOf({ ...AVIS, ...playing({ fault: 'link-down' }) });
  expect(() => checkStock(lossy, 'COM3', true)).toThrow(/link-down cannot be injected/);
});

test("jumpers make way for the scenario's pins, but for the one that times sweeps", () => {
  const withSensorOn = (pin) => scenarioOf({ ...AVIS, site: { sensor: { pin } } });
  expect(jumpersFor(withSensorOn('D2'), 'txbench')).toMatchObject({ vehicle: 4, sense: 5 });
  expect(jumpersFor(withSensorOn('D4'), 'txbench')).toMatchObject({ vehicle: 5, sense: 6 });
  expect(() => jumpersFor(withSensorOn('D7'), 'txbench')).toThrow(/times sweeps on D7: move the vehicle sensor/);
});
