import { formatNumber } from '../../format.ts';
import type { Dw1000Settings } from '../../scenario/sections/radio-uwb.ts';
import type { RadioContext } from '../radio.ts';
import { CHIP_NS } from './frame.ts';

const COARSE_OFF = 7;
/** The data sheet's highest output. */
const HIGHEST_DENSITY_DBM = -35;

/** The density that a byte of TX_POWER gives, where `referenceByte` gives the calibrated one. Undefined for off. */
export function densityOf(
  byte: number,
  referenceByte: number,
  settings: Dw1000Settings,
  context: RadioContext,
): number | undefined {
  if (byte >> 5 === COARSE_OFF) return undefined;
  const coarseSteps = (referenceByte >> 5) - (byte >> 5);
  const fineSteps = (byte & 31) - (referenceByte & 31);
  const densityDbm = settings.densityDbm + coarseSteps * settings.coarseStepDb + fineSteps * 0.5;
  if (!settings.stated.density) {
    context.assume(
      `Decawave's reference power word gives ${formatNumber(settings.densityDbm)} dBm/MHz on this board: ` +
        'measure it once, and give it as radio.density',
    );
  }
  if (coarseSteps !== 0 && !settings.stated.coarseStep) {
    context.assume(
      `a coarse step of TX_POWER is ${settings.coarseStepDb} dB, as the DW1000's manual says, and not the 2.5 dB ` +
        "of Decawave's driver: set radio.coarse-step",
    );
  }
  if (densityDbm > HIGHEST_DENSITY_DBM) {
    context.assume('the DW1000 follows TX_POWER past −35 dBm/MHz, where a real one may level off');
  }
  return densityDbm;
}

/** The spread of a 50 MHz Gaussian filter's impulse response. */
const RESPONSE_NS = (1e9 * Math.sqrt(Math.LN2)) / (Math.PI * 50e6);
/** Pulses further out in a longer burst add nothing to that response. */
const LONGEST_BURST = 32;

/** What the filter makes of `pulses` equal ones, a chip apart, as a multiple of one. */
function burstResponse(pulses: number): number {
  let sum = 0;
  for (let pulse = 0; pulse < pulses; pulse++) {
    sum += Math.exp(-((((pulse - (pulses - 1) / 2) * CHIP_NS) / RESPONSE_NS) ** 2) / 2);
  }
  return sum;
}

/** How much higher than one pulse a burst peaks in 50 MHz when all its pulses have one polarity. */
export function burstGainDb(pulses: number): number {
  return 20 * Math.log10(burstResponse(Math.min(pulses, LONGEST_BURST)));
}
