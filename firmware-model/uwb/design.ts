import type { ChannelNumber } from '../drivers/dw1000-phy.ts';
import type { Installation } from '../part15/installations.ts';

/** What a product's firmware would hold as constants: its use, and its board's calibration. */
export interface UwbDesign {
  installation: Installation;
  antennaGainDbi: number;
  /** At the antenna port with the reference power byte, at 25 °C and nominal supply. */
  referenceDensityDbm: number;
  /** How far that figure may be out. */
  uncertaintyDb: number;
  coarseStepDb: number;
  /** Measured −10 dB widths, in place of the reference pulse's. */
  bandwidthsHz: Partial<Record<ChannelNumber, number>>;
  nominalSupplyV: number;
  drift: { ppmPerC: number; ppmPerV: number; dbPerC: number; dbPerV: number };
}

export interface Conditions {
  celsius: number;
  volts: number;
}

/** Drift is counted from here. */
export const REFERENCE_CELSIUS = 25;

/** The DW1000's rated temperatures, and the supplies of §15.31(e) as a share of nominal. */
export const WORKING_RANGE = { minCelsius: -40, maxCelsius: 85, minSupply: 0.85, maxSupply: 1.15 } as const;

/** How far a reading may be from the truth. */
export const SENSOR_ERROR: Conditions = { celsius: 0.6, volts: 0.01 };

/** Why the transmitter may not work in these conditions, if it may not. */
export function whyOutOfRange({ celsius, volts }: Conditions, { nominalSupplyV }: UwbDesign): string | undefined {
  const { minCelsius, maxCelsius, minSupply, maxSupply } = WORKING_RANGE;
  if (celsius < minCelsius - SENSOR_ERROR.celsius || celsius > maxCelsius + SENSOR_ERROR.celsius) {
    return `the temperature is ${celsius.toFixed(1)} °C, outside ${minCelsius} to ${maxCelsius} °C`;
  }
  const [minVolts, maxVolts] = [minSupply * nominalSupplyV, maxSupply * nominalSupplyV];
  if (volts < minVolts - SENSOR_ERROR.volts || volts > maxVolts + SENSOR_ERROR.volts) {
    return `the supply is ${volts.toFixed(2)} V, outside ${minVolts.toFixed(2)} to ${maxVolts.toFixed(2)} V`;
  }
  return undefined;
}
