import type { Controller } from '../../firmware-model/controller.ts';
import type { Wiring } from '../link/link.ts';
import type { Scenario } from '../scenario/scenario.ts';
import type { Pin } from '../signals/pins.ts';
import { avisController } from './avis.ts';
import { loadController } from './module.ts';
import { uwbController } from './uwb.ts';

/** The controller under test. `rampWatchUs` is for a real board, which can time sweeps only while MUXOUT shows them. */
export async function controllerFor(scenario: Scenario, rampWatchUs = 0): Promise<Controller> {
  const { subject } = scenario;
  if (subject.kind === 'model' && subject.module) return loadController(subject.module);
  return scenario.system === 'avis' ? avisController(scenario, { rampWatchUs }) : uwbController(scenario);
}

/** The board always leases a transmit pin, also for a radio that is keyed over SPI. */
const USUAL_ENABLE: Pin = 8;

export function wiringOf({ radio, site }: Scenario): Wiring {
  const pins: Readonly<Record<string, Pin | undefined>> = radio.pins;
  return { presence: site.sensor.pin, enable: pins.enable ?? USUAL_ENABLE, select: pins.select, lock: pins.muxout };
}
