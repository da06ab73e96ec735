import { CHANNEL_NUMBERS, CHANNELS, type ChannelNumber, type FrameFormat } from '../drivers/dw1000-phy.ts';
import { type Band, UWB_BAND } from '../part15/bands.ts';
import { REFERENCE_CELSIUS, SENSOR_ERROR, type UwbDesign, WORKING_RANGE } from './design.ts';

export const UWB_MODES = ['frames', 'carrier-wave'] as const;

export interface UwbPlan extends FrameFormat {
  mode: (typeof UWB_MODES)[number];
  /** From one frame to the next. It is stretched if that would put two frames in one millisecond. */
  intervalUs: number;
}

/** What IEEE 802.15.4 allows a crystal, before any drift. */
const CRYSTAL_PPM = 20;

/** The most that the carrier can be out, in any conditions that the transmitter would take for its working range. */
function worstPpm({ drift, nominalSupplyV }: UwbDesign): number {
  const { minCelsius, maxCelsius, maxSupply } = WORKING_RANGE;
  const degrees = Math.max(REFERENCE_CELSIUS - minCelsius, maxCelsius - REFERENCE_CELSIUS) + 2 * SENSOR_ERROR.celsius;
  const volts = (maxSupply - 1) * nominalSupplyV + 2 * SENSOR_ERROR.volts;
  return CRYSTAL_PPM + Math.abs(drift.ppmPerC) * degrees + Math.abs(drift.ppmPerV) * volts;
}

/** Where a channel's −10 dB edges can lie. */
export function occupiedBand(channel: ChannelNumber, design: UwbDesign): Band {
  const { centreHz, bandwidthHz } = CHANNELS[channel];
  const reachHz = (design.bandwidthsHz[channel] ?? bandwidthHz) / 2 + (centreHz * worstPpm(design)) / 1e6;
  return { fromHz: centreHz - reachHz, toHz: centreHz + reachHz };
}

function fits(channel: ChannelNumber, design: UwbDesign): boolean {
  const { fromHz, toHz } = occupiedBand(channel, design);
  return fromHz >= UWB_BAND.fromHz && toHz <= UWB_BAND.toHz;
}

function megahertz({ fromHz, toHz }: Band): string {
  return `${Math.floor(fromHz / 1e6)} to ${Math.ceil(toHz / 1e6)} MHz`;
}

/** Why a plan is illegal, with the clause and the nearest legal plan. Undefined for a legal one. */
export function whyIllegal(plan: UwbPlan, design: UwbDesign): string | undefined {
  if (plan.mode === 'carrier-wave') {
    return '§15.250(b): a carrier wave is not 50 MHz wide; the nearest legal plan has mode: frames';
  }
  if (fits(plan.channel, design)) return undefined;
  const legal = CHANNEL_NUMBERS.find((channel) => fits(channel, design));
  const remedy = legal === undefined ? 'no channel fits' : `the nearest legal plan has channel: ${legal}`;
  const occupied = megahertz(occupiedBand(plan.channel, design));
  return `§15.250(a): channel ${plan.channel} can occupy ${occupied}, which is not within ${megahertz(UWB_BAND)}; ${remedy}`;
}
