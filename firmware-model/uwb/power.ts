import type { FramePower } from '../drivers/dw1000.ts';
import { airTimeUs, CHANNELS, type FrameFormat, MEAN_PRF_MHZ, powerByte, SYMBOL_US } from '../drivers/dw1000-phy.ts';
import { UWB_AVERAGE_LIMITS, UWB_DWELL_NS, UWB_PEAK, uwbPeakLimitDbm } from '../part15/limits.ts';
import { type Conditions, REFERENCE_CELSIUS, SENSOR_ERROR, type UwbDesign } from './design.ts';

/** §15.250(d)(1): the highest row of its table is the band's own. */
const AVERAGE_LIMIT_DBM = Math.max(...UWB_AVERAGE_LIMITS.map((row) => row.eirpDbm));
export const WINDOW_US = UWB_DWELL_NS / 1e3;
const PEAK_LIMIT_DBM = uwbPeakLimitDbm(UWB_PEAK.windowHz);

/** Kept below each limit, on top of the stated uncertainty. */
const GUARD_DB = 0.25;
/** The chip gives about −35 dBm/MHz at most, so asking for more would only distort its pulses. */
const MOST_BOOST_DB = 6;

/** The peak in a 50 MHz Gaussian filter over the RMS in 1 MHz, for one pulse each microsecond. */
const LONE_PULSE_DB = 37.26;
/** That filter's response is long enough to add up this many pulses of a burst. */
const MOST_PULSES_ADDED = 6.64;

/** How much stronger the radio may be in these conditions than at 25 °C and nominal supply. */
export function riseDb({ celsius, volts }: Conditions, { drift, nominalSupplyV }: UwbDesign): number {
  const errorDb = Math.abs(drift.dbPerC) * SENSOR_ERROR.celsius + Math.abs(drift.dbPerV) * SENSOR_ERROR.volts;
  return drift.dbPerC * (celsius - REFERENCE_CELSIUS) + drift.dbPerV * (volts - nominalSupplyV) + errorDb;
}

/** The highest density at which a frame keeps to the average limit, given that it is alone in its window. */
function averageCeilingDbm(format: FrameFormat): number {
  return AVERAGE_LIMIT_DBM - 10 * Math.log10(Math.min(1, airTimeUs(format) / WINDOW_US));
}

/** The same for the peak limit. A symbol's pulses come in one burst, and at worst all have one polarity. */
function peakCeilingDbm(symbolUs: number, prfMhz: number): number {
  const added = Math.min(symbolUs * prfMhz, MOST_PULSES_ADDED);
  return PEAK_LIMIT_DBM - LONE_PULSE_DB + 10 * Math.log10(prfMhz) - 20 * Math.log10(added);
}

/** The strongest power bytes that keep a frame within both limits, or undefined if none does. */
export function framePower(format: FrameFormat, design: UwbDesign, conditionsDb: number): FramePower | undefined {
  const referenceEirpDbm = design.referenceDensityDbm + design.antennaGainDbi + conditionsDb;
  const reference = CHANNELS[format.channel].referencePower[format.prfMhz];

  function byteFor(symbolUs: number): number | undefined {
    const ceilingDbm = Math.min(averageCeilingDbm(format), peakCeilingDbm(symbolUs, MEAN_PRF_MHZ[format.prfMhz]));
    const boostDb = ceilingDbm - GUARD_DB - design.uncertaintyDb - referenceEirpDbm;
    return powerByte(reference, Math.min(boostDb, MOST_BOOST_DB), design.coarseStepDb);
  }

  // The header's bursts are never shorter than the data's, so where it has a byte the data has one too.
  const header = byteFor(SYMBOL_US[format.dataRateKbps].header);
  return header === undefined ? undefined : { header, body: byteFor(SYMBOL_US[format.dataRateKbps].data) ?? header };
}
