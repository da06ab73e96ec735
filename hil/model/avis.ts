import { createAvisController } from '../../firmware-model/avis/controller.ts';
import type { Controller } from '../../firmware-model/controller.ts';
import { InputError } from '../errors.ts';
import type { AvisScenario } from '../scenario/scenario.ts';
import { MICROSECOND } from '../signals/time.ts';

/** The built-in AVIS controller, told what its designer would know of the radio and nothing of the run. */
export function avisController({ radio, file }: AvisScenario, options: { rampWatchUs: number }): Controller {
  if (radio.kind !== 'adf4158') {
    throw new InputError(`the built-in model drives the adf4158, not a ${radio.kind}`, { file });
  }
  return createAvisController({
    referenceHz: radio.referenceHz,
    ppmPerC: radio.drift.ppmPerC,
    ppmPerV: radio.drift.ppmPerV,
    nominalSupplyV: radio.nominalSupplyV,
    overshootHz: radio.overshootHz,
    lockTimeUs: Math.ceil(radio.lockTimeNs / MICROSECOND),
    rampWatchUs: options.rampWatchUs,
  });
}
