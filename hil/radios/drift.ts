import type { Conditions } from '../scenario/scenario.ts';
import type { RadioCommon } from '../scenario/sections/radio-common.ts';
import type { AirEvent } from '../signals/air.ts';

/** How far a radio is from what it does at 25 °C and nominal supply. */
export interface Offset {
  frequencyRatio: number;
  gainDb: number;
}

const REFERENCE_C = 25;

export function offsetAt({ drift, nominalSupplyV }: RadioCommon, { temperatureC, supplyV }: Conditions): Offset {
  const [degrees, volts] = [temperatureC - REFERENCE_C, supplyV - nominalSupplyV];
  return {
    frequencyRatio: 1 + (drift.ppmPerC * degrees + drift.ppmPerV * volts) / 1e6,
    gainDb: drift.dbPerC * degrees + drift.dbPerV * volts,
  };
}

export function drifted(event: AirEvent, { frequencyRatio, gainDb }: Offset): AirEvent {
  if (event.kind === 'silent-sweeps' || (frequencyRatio === 1 && gainDb === 0)) return event;
  if (event.kind === 'pulses') {
    return { ...event, centreHz: event.centreHz * frequencyRatio, densityDbm: event.densityDbm + gainDb };
  }
  const legs = event.legs.map(({ durationNs, fromHz, toHz }) => ({
    durationNs,
    fromHz: fromHz * frequencyRatio,
    toHz: toHz * frequencyRatio,
  }));
  return { ...event, legs, powerDbm: event.powerDbm + gainDb };
}
