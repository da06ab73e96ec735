import { BenchError, InputError } from '../../errors.ts';
import { formatNumber } from '../../format.ts';
import { wiringOf } from '../../model/controllers.ts';
import type { Conditions, Scenario, TimelineEvent } from '../../scenario/scenario.ts';
import { pinName } from '../../signals/pins.ts';
import type { Firmware } from './identify.ts';

/** How far the board's readings may be from the conditions that a scenario names. Their reference is USB's 5 V. */
const NEAR = { temperatureC: 5, supplyV: 0.2 };

/** Beyond these a TMP36 is not there, and a radio is not powered. */
const PLAUSIBLE = { leastC: -45, mostC: 130, leastV: 1 };

/** Throws InputError for what no real board can do. It needs no port. */
export function checkScenario(scenario: Scenario): void {
  const refuse = (cause: string): InputError => new InputError(cause, { file: scenario.file });
  if (scenario.subject.kind === 'firmware') {
    throw refuse('a real board runs the model; judge firmware with --board emulated, or from a capture of its pins');
  }
  if (scenario.corners.length > 1) {
    throw refuse(
      'a real board has the one temperature and supply of its surroundings, so "conditions" cannot be lists',
    );
  }
  for (const event of scenario.timeline) checkEvent(event, scenario, 'txbench');
}

/** Throws InputError for an event that cannot be played. */
export function checkEvent(event: TimelineEvent, scenario: Scenario, firmware: Firmware): void {
  const cause = whyNot(event, scenario, firmware);
  if (cause) throw new InputError(`${cause}: run this with --board emulated`, { file: scenario.file });
}

function whyNot(event: TimelineEvent, scenario: Scenario, firmware: Firmware): string | undefined {
  const { presence, enable } = wiringOf(scenario);
  if (event.kind === 'conditions') return "a timeline cannot change a real board's temperature or supply";
  if (event.kind === 'set') return "a timeline cannot set a real board's pins";
  if (event.kind === 'expect' && 'pin' in event.sign && ![presence, enable].includes(event.sign.pin)) {
    return `a real board reads back ${pinName(presence)} and ${pinName(enable)}, but not ${pinName(event.sign.pin)}`;
  }
  if (event.kind !== 'fault') return undefined;
  if (event.fault === 'board-reset' || event.fault === 'lock-lost')
    return `${event.fault} cannot be injected on a real board`;
  if (event.fault === 'link-down' && firmware === 'stock') {
    return 'link-down cannot be injected under StandardFirmata, where it could leave the radio half-tuned and keyed';
  }
  return undefined;
}

/** Throws BenchError for what StandardFirmata cannot do, or may not. */
export function checkStock(scenario: Scenario, path: string, allowUnleased: boolean): void {
  const runs = `the board on ${path} runs StandardFirmata`;
  if (scenario.radio.kind === 'dw1000')
    throw new BenchError(`${runs}, which cannot read a DW1000: flash txbench's image`);
  if (!allowUnleased) {
    throw new BenchError(
      `${runs}, which has no lease: if this program died, the transmitter would stay on. Flash txbench's image, or accept that with --allow-unleased`,
    );
  }
  for (const event of scenario.timeline) checkEvent(event, scenario, 'stock');
}

/** Throws BenchError if a sensor is missing, or the scenario names conditions that the board is not in. */
export function checkConditions(scenario: Scenario, wanted: Conditions, read: Conditions): void {
  const { temperatureC, supplyV } = read;
  if (temperatureC < PLAUSIBLE.leastC || temperatureC > PLAUSIBLE.mostC) {
    throw new BenchError(
      `A0 reads ${formatNumber(temperatureC, 0)} °C: connect a TMP36 to it (see docs/real-board.md)`,
    );
  }
  if (supplyV < PLAUSIBLE.leastV) {
    throw new BenchError(`A1 reads ${formatNumber(supplyV)} V: join it to the radio's supply (see docs/real-board.md)`);
  }
  const named = Object.keys(scenario.source.conditions ?? {});
  if (
    (named.includes('temperature') && Math.abs(temperatureC - wanted.temperatureC) > NEAR.temperatureC) ||
    (named.includes('supply') && Math.abs(supplyV - wanted.supplyV) > NEAR.supplyV)
  ) {
    throw new BenchError(
      `the scenario asks for ${conditionsText(wanted)}, and the board reads ${conditionsText(read)}`,
    );
  }
}

export function conditionsText({ temperatureC, supplyV }: Conditions): string {
  return `${formatNumber(temperatureC, 0)} °C and ${formatNumber(supplyV)} V`;
}
