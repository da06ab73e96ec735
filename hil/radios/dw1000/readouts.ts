import { BenchError } from '../../errors.ts';
import type { RadioContext } from '../radio.ts';
import { SLEEP_OSCILLATOR_HZ } from './always-on.ts';
import { relativePulseLength } from './channels.ts';
import { REG, type Registers } from './registers.ts';

/** What drivers read of the chip's one-time memory, its converters and its calibration counters. */

/** The converter's readings in the factory, at 3.3 V and at 23 °C. */
const FACTORY = { supply: 0x9a, temperature: 0x80 };

/** A bare chip: part and lot, the converter's calibration and a mid-range crystal trim. The rest is blank. */
const OTP: Record<number, number> = {
  6: 0x10000001,
  7: 0x20000001,
  8: FACTORY.supply,
  9: FACTORY.temperature,
  30: 0x10,
};
/** Where a module's maker may store TX_POWER words. */
const OTP_POWER_WORDS = { first: 0x10, last: 0x1b };
const OTP_CTRL = { OTPREAD: 1 << 1, OTPPROG: 1 << 6 };

/** Where AON_RDAT shows the sleep oscillator's period, in cycles of 19.2 MHz. */
const OSCILLATOR_ADDRESS = { low: 117, high: 118 };
/** TC_PG_STATUS counts pulses in a fixed time. Drivers only compare one count with another. */
const PULSE_COUNT_SCALE = 70_000;

export function controlOtp(control: number, registers: Registers, context: RadioContext): void {
  if (control & OTP_CTRL.OTPPROG) throw new BenchError("programming the DW1000's OTP memory is not modelled");
  if (!(control & OTP_CTRL.OTPREAD)) return;
  const address = registers.get(REG.OTP_ADDR) & 0x7ff;
  if (address >= OTP_POWER_WORDS.first && address <= OTP_POWER_WORDS.last) {
    context.assume("the TX_POWER words that the firmware reads from the DW1000's OTP memory are blank");
  }
  registers.set(REG.OTP_RDAT, OTP[address] ?? 0);
}

function asByte(value: number): number {
  return Math.max(0, Math.min(255, Math.round(value)));
}

/** The converter's scales are those of the User Manual, §6.4. */
export function refreshCalibration(registers: Registers, context: RadioContext): void {
  const { temperatureC, supplyV } = context.conditions();
  const supply = asByte(FACTORY.supply + (supplyV - 3.3) * 173);
  const temperature = asByte(FACTORY.temperature + (temperatureC - 23) / 1.14);
  registers.set(REG.SAR_LVBAT, supply);
  registers.set(REG.SAR_WVBAT, supply);
  registers.set(REG.SAR_LTEMP, temperature);
  registers.set(REG.SAR_WTEMP, temperature);
  registers.set(REG.TC_PG_STATUS, Math.round(PULSE_COUNT_SCALE / relativePulseLength(registers.get(REG.TC_PGDELAY))));
}

export function refreshAlwaysOnData(registers: Registers): void {
  const cycles = Math.round(19.2e6 / SLEEP_OSCILLATOR_HZ);
  const bytes = { [OSCILLATOR_ADDRESS.low]: cycles & 0xff, [OSCILLATOR_ADDRESS.high]: cycles >> 8 };
  registers.set(REG.AON_RDAT, bytes[registers.get(REG.AON_ADDR)] ?? 0);
}
