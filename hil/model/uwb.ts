import type { Controller } from '../../firmware-model/controller.ts';
import { createUwbController } from '../../firmware-model/uwb/controller.ts';
import { BenchError } from '../errors.ts';
import type { UwbScenario } from '../scenario/scenario.ts';

/** The built-in §15.250 controller, calibrated for the scenario's radio and antenna as a product is for its board. */
export function uwbController({ radio, antenna, installation }: UwbScenario): Controller {
  if (radio.kind !== 'dw1000') throw new BenchError(`the built-in model cannot drive a ${radio.kind} radio`);
  return createUwbController({
    installation,
    antennaGainDbi: antenna.gainDbi,
    referenceDensityDbm: radio.densityDbm,
    uncertaintyDb: radio.unwanted.uncertaintyDb,
    coarseStepDb: radio.coarseStepDb,
    bandwidthsHz: radio.bandwidthsHz,
    nominalSupplyV: radio.nominalSupplyV,
    drift: radio.drift,
  });
}
