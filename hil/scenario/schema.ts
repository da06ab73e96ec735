import * as z from 'zod';
import { INSTALLATIONS } from '../../firmware-model/part15/installations.ts';
import type { System } from '../checks/catalogue.ts';
import { choice, list, path, section, text } from './fields.ts';
import { LIMITS } from './limits.ts';
import { antennaSection } from './sections/antenna.ts';
import { boardSection } from './sections/board.ts';
import { captureSection } from './sections/capture.ts';
import { conditionsSection } from './sections/conditions.ts';
import { expectSection } from './sections/expect.ts';
import { exploreSection } from './sections/explore.ts';
import { methodSection } from './sections/method.ts';
import { AVIS_PLAN_KEYS, readAvisPlan } from './sections/model-avis.ts';
import { readUwbPlan, UWB_PLAN_KEYS } from './sections/model-uwb.ts';
import { avisRadioSection } from './sections/radio-avis.ts';
import { uwbRadioSection } from './sections/radio-uwb.ts';
import { siteSection } from './sections/site.ts';
import { eventSection } from './sections/timeline.ts';
import { tracesSection } from './sections/traces.ts';
import { TIME } from './units/kinds.ts';
import { quantity } from './units/quantity.ts';

export const systemKey = choice(['avis', 'uwb']);

/** What a `configure` command carries, read as the controller's plan. */
export const PLAN_SCHEMAS = {
  avis: section(AVIS_PLAN_KEYS).transform(readAvisPlan),
  uwb: section(UWB_PLAN_KEYS).transform(readUwbPlan),
};

export const EVENT_SCHEMAS = { avis: eventSection(PLAN_SCHEMAS.avis), uwb: eventSection(PLAN_SCHEMAS.uwb) };

const COMMON_KEYS = {
  $schema: z.string().optional().describe('For editors; txbench ignores it.'),
  name: text.optional().describe("Defaults to the file's name."),
  duration: quantity(TIME, { above: 0, max: LIMITS.durationNs })
    .optional()
    .describe('Required unless only traces are judged.'),
  firmware: path.optional().describe('A .hex or .elf for an ATmega328P, under test in place of the model.'),
  capture: captureSection.optional().describe("A logic analyser's export, under test in place of the model."),
  board: boardSection.prefault({}),
  site: siteSection.prefault({}),
  installation: choice(INSTALLATIONS).prefault('indoor').describe('The declared use, for §15.250(c).'),
  conditions: conditionsSection.prefault({}).describe('Lists mean every combination.'),
  method: methodSection.prefault({}),
  traces: tracesSection.prefault([]).describe("Instruments' exports that settle level checks."),
  explore: exploreSection.prefault({}).describe('Ranges for txbench explore.'),
};

const module = path.optional().describe('A TypeScript controller, under test in place of the built-in one.');

function keysOf(system: System): {
  antenna: ReturnType<typeof antennaSection>;
  timeline: z.ZodType<z.output<(typeof EVENT_SCHEMAS)[System]>[]>;
  expect: ReturnType<typeof expectSection>;
} {
  return {
    antenna: antennaSection(system).prefault({}),
    timeline: list(EVENT_SCHEMAS[system]).prefault([]),
    expect: expectSection(system).prefault({}),
  };
}

/** The keys of a scenario file. coherence.ts holds the rules that span several of them. */
export const SCENARIO_SCHEMAS = {
  avis: section({
    system: choice(['avis']).describe('§15.251.'),
    model: section({ ...AVIS_PLAN_KEYS, module }).optional(),
    radio: avisRadioSection.prefault({}),
    ...COMMON_KEYS,
    ...keysOf('avis'),
  }),
  uwb: section({
    system: choice(['uwb']).describe('§15.250.'),
    model: section({ ...UWB_PLAN_KEYS, module }).optional(),
    radio: uwbRadioSection.prefault({}),
    ...COMMON_KEYS,
    ...keysOf('uwb'),
  }),
};
