import { fitSawtooth, type Sawtooth, stepRateHz } from '../drivers/adf4158.ts';
import { AVIS_BANDS, AVIS_SWEEP_RATE, type Band } from '../part15/bands.ts';
import type { AvisDesign, Sweep } from './design.ts';
import { driftOf } from './envelope.ts';
import { sidebandHz } from './sidebands.ts';
import { decimal, megahertz } from './text.ts';

/** The least that the carrier keeps from a band's edge, however narrow its sidebands. */
export const LEAST_GUARD_HZ = 1.5e6;

/** A narrower sweep is taken for a carrier that stands still. */
export const LEAST_SPAN_HZ = 100e3;

/** How far the rate in the registers may be from the one asked for. */
const RATE_TOLERANCE = 0.01;

/** The registers for a sweep. Only one for which `objectionsTo` finds nothing may be emitted. */
export function planRamp(design: AvisDesign, { fromHz, toHz, rateHz }: Sweep): Sawtooth {
  return fitSawtooth(design.referenceHz, fromHz, toHz, stepsFor(design, rateHz));
}

/** Each way in which a sweep would break the rules, with its clause. */
export function objectionsTo(design: AvisDesign, sweep: Sweep): string[] {
  return [objectionToRange(design, sweep), objectionToRate(design, sweep.rateHz)].filter((text) => text !== undefined);
}

/** The rates that stay legal however the reference drifts. */
export function safeRates(design: AvisDesign): { minHz: number; maxHz: number } {
  const { slowest, fastest } = driftOf(design);
  return { minHz: AVIS_SWEEP_RATE.min / slowest, maxHz: AVIS_SWEEP_RATE.max / fastest };
}

/** The part of a band that the ends of a sweep may be set to, if the carrier is to keep `guardHz` from its edges. */
export function usablePart(design: AvisDesign, band: Band, rising: boolean, guardHz: number): Band {
  const { slowest, fastest } = driftOf(design);
  return {
    fromHz: (band.fromHz + guardHz) / slowest + (rising ? design.overshootHz : 0),
    toHz: (band.toHz - guardHz) / fastest - (rising ? 0 : design.overshootHz),
  };
}

/** The number of steps that comes nearest to a rate and is safe. */
function stepsFor(design: AvisDesign, rateHz: number): number {
  const stepsPerSecond = stepRateHz(design.referenceHz);
  const { minHz, maxHz } = safeRates(design);
  const fewest = Math.ceil(stepsPerSecond / maxHz);
  const most = Math.floor(stepsPerSecond / minHz);
  return Math.min(Math.max(Math.round(stepsPerSecond / rateHz), fewest), most);
}

function plannedRateHz(design: AvisDesign, rateHz: number): number {
  return stepRateHz(design.referenceHz) / stepsFor(design, rateHz);
}

export function objectionToRate(design: AvisDesign, rateHz: number): string | undefined {
  const { min, max } = AVIS_SWEEP_RATE;
  const asked = `§15.251(c): ${rateHz} sweeps a second`;
  if (!(rateHz >= min && rateHz <= max)) return `${asked} is outside ${min} to ${max}`;
  const plannedHz = plannedRateHz(design, rateHz);
  if (Math.abs(plannedHz / rateHz - 1) <= RATE_TOLERANCE) return undefined;
  return `${asked} would have to become ${decimal(plannedHz, 0)} to allow for the reference's drift`;
}

function objectionToRange(design: AvisDesign, { fromHz, toHz, rateHz }: Sweep): string | undefined {
  const [lowHz, highHz] = [Math.min(fromHz, toHz), Math.max(fromHz, toHz)];
  const asked = `${megahertz(fromHz)} to ${megahertz(toHz)}`;
  const band = AVIS_BANDS.find((each) => lowHz >= each.fromHz && highHz <= each.toHz);
  if (!band) return whyInNoBand(asked, lowHz, highHz);
  const spanHz = highHz - lowHz;
  if (spanHz < LEAST_SPAN_HZ) return `§15.251(a): ${asked} is no sweep, being under ${megahertz(LEAST_SPAN_HZ)} wide`;

  const guardHz = Math.max(LEAST_GUARD_HZ, sidebandHz(spanHz, plannedRateHz(design, rateHz), design.overshootHz));
  const usable = usablePart(design, band, toHz > fromHz, guardHz);
  const tooNear = (edgeHz: number, limitHz: number): string =>
    `§15.215(c): ${asked} must keep ${megahertz(Math.abs(limitHz - edgeHz))} from the edge at ${megahertz(edgeHz)}, ` +
    'for its sidebands, drift and overshoot';
  if (lowHz < usable.fromHz) return tooNear(band.fromHz, usable.fromHz);
  if (highHz > usable.toHz) return tooNear(band.toHz, usable.toHz);
  return undefined;
}

function whyInNoBand(asked: string, lowHz: number, highHz: number): string {
  let gapFromHz = Infinity;
  for (const band of AVIS_BANDS) {
    if (highHz > gapFromHz && lowHz < band.fromHz) {
      const gap = `${megahertz(gapFromHz)} to ${megahertz(band.fromHz)}`;
      return `§15.251 and §15.205(a): ${asked} enters the restricted band from ${gap}`;
    }
    gapFromHz = band.toHz;
  }
  return `§15.251: ${asked} does not lie within one of the four bands`;
}
