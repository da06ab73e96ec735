import { AVIS_BANDS, AVIS_SWEEP_RATE, type Band } from '../part15/bands.ts';
import type { AvisDesign, Sweep } from './design.ts';
import { LEAST_GUARD_HZ, LEAST_SPAN_HZ, objectionsTo, objectionToRate, safeRates, usablePart } from './planner.ts';
import { megahertz } from './text.ts';

/** What is offered is in whole kilohertz, as it is printed. An end that has to move is put on a coarser grid. */
const PRINTED_HZ = 1e3;
const GRID_HZ = 10e3;

/** Why a sweep is refused, and the nearest legal one in the words of a scenario. Undefined for a legal sweep. */
export function refusalOf(design: AvisDesign, sweep: Sweep): string | undefined {
  const objections = objectionsTo(design, sweep);
  if (objections.length === 0) return undefined;
  const nearest = nearestLegal(design, sweep);
  const offer = nearest
    ? `The nearest legal plan is sweep: { from: ${megahertz(nearest.fromHz)}, to: ${megahertz(nearest.toHz)}, rate: ${nearest.rateHz}/s }`
    : "No band has room for this radio's drift and overshoot";
  return [...objections, offer].join('. ');
}

/** The legal sweep whose two ends move least in all. */
function nearestLegal(design: AvisDesign, sweep: Sweep): Sweep | undefined {
  const asked = {
    fromHz: Math.round(sweep.fromHz / PRINTED_HZ) * PRINTED_HZ,
    toHz: Math.round(sweep.toHz / PRINTED_HZ) * PRINTED_HZ,
    rateHz: nearestRateHz(design, sweep.rateHz),
  };
  const distanceHz = ({ fromHz, toHz }: Sweep): number => Math.abs(fromHz - asked.fromHz) + Math.abs(toHz - asked.toHz);
  let nearest: Sweep | undefined;
  for (const band of AVIS_BANDS) {
    const offer = nearestInBand(design, asked, band);
    if (offer && (!nearest || distanceHz(offer) < distanceHz(nearest))) nearest = offer;
  }
  return nearest;
}

function nearestRateHz(design: AvisDesign, askedHz: number): number {
  const rateHz = clamp(Math.round(askedHz), AVIS_SWEEP_RATE.min, AVIS_SWEEP_RATE.max);
  if (objectionToRate(design, rateHz) === undefined) return rateHz;
  const { minHz, maxHz } = safeRates(design);
  return clamp(rateHz, Math.ceil(minHz), Math.floor(maxHz));
}

/** The guard depends on the span that it leaves, so it is widened until the planner itself accepts the result. */
function nearestInBand(design: AvisDesign, asked: Sweep, band: Band): Sweep | undefined {
  const rising = asked.toHz >= asked.fromHz;
  const range = { fromHz: Math.min(asked.fromHz, asked.toHz), toHz: Math.max(asked.fromHz, asked.toHz) };
  for (let guardHz = LEAST_GUARD_HZ; ; guardHz += GRID_HZ) {
    const usable = usablePart(design, band, rising, guardHz);
    const room = {
      fromHz: Math.ceil(usable.fromHz / GRID_HZ) * GRID_HZ,
      toHz: Math.floor(usable.toHz / GRID_HZ) * GRID_HZ,
    };
    if (room.toHz - room.fromHz < LEAST_SPAN_HZ) return undefined;
    const { fromHz, toHz } = fitInto(room, range);
    const offer = rising ? { ...asked, fromHz, toHz } : { ...asked, fromHz: toHz, toHz: fromHz };
    if (objectionsTo(design, offer).length === 0) return offer;
  }
}

/** Trims a range to the room. If that would leave no sweep, moves it in, and keeps as much of its span as fits. */
function fitInto(room: Band, range: Band): Band {
  const trimmed = { fromHz: Math.max(range.fromHz, room.fromHz), toHz: Math.min(range.toHz, room.toHz) };
  if (trimmed.toHz - trimmed.fromHz >= LEAST_SPAN_HZ) return trimmed;
  const spanHz = clamp(range.toHz - range.fromHz, LEAST_SPAN_HZ, room.toHz - room.fromHz);
  const fromHz = clamp(range.fromHz, room.fromHz, room.toHz - spanHz);
  return { fromHz, toHz: fromHz + spanHz };
}

function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}
