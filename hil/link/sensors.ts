import { FIRST_ANALOG_PIN, type Pin } from '../signals/pins.ts';
import { ADC_STEPS } from './firmata.ts';
import type { BoardInput } from './link.ts';

/** A TMP36 on A0, and the radio's supply wired straight to A1. */
export const SENSOR_CHANNELS = { temperature: 0, supply: 1 } as const;

/** The Uno's own supply is its converter's reference. */
export const REFERENCE_VOLTS = 5;

const TMP36 = { voltsAtZero: 0.5, voltsPerDegree: 0.01 } as const;

/** What the reference bench's sensors put on the board's analogue pins. */
export function sensorVoltages(conditions: { temperatureC: number; supplyV: number }): [Pin, number][] {
  const sensorVolts = Math.max(0, TMP36.voltsAtZero + TMP36.voltsPerDegree * conditions.temperatureC);
  return [
    [FIRST_ANALOG_PIN + SENSOR_CHANNELS.temperature, sensorVolts],
    [FIRST_ANALOG_PIN + SENSOR_CHANNELS.supply, conditions.supplyV],
  ];
}

/** A reading stands for the middle of its step, so it is within 0.25 °C or 2.5 mV. */
export function sensorInput(channel: number, reading: number): BoardInput {
  const volts = ((reading + 0.5) * REFERENCE_VOLTS) / ADC_STEPS;
  if (channel === SENSOR_CHANNELS.supply) return { kind: 'supply', volts };
  return { kind: 'temperature', celsius: (volts - TMP36.voltsAtZero) / TMP36.voltsPerDegree };
}
