/** The scenarios that the benchmark times. All of them pass. */

export const CLOCK_HZ = 16e6;

/** A car of 4.5 m at 30 m/s covers the default sensor zone from 50 ms after it enters the field, for 183 ms. */
const CAR = { speed: '108 km/h', length: '4.5 m' };
const SENSED_SECONDS = [1.5 / 30, 7 / 30];
const FIRST_CAR_SECONDS = 0.1;

function arrivals(seconds: number, everySeconds: number): number[] {
  const count = Math.ceil((seconds - FIRST_CAR_SECONDS) / everySeconds);
  return Array.from({ length: count }, (_, index) => FIRST_CAR_SECONDS + index * everySeconds);
}

function traffic(seconds: number, everySeconds: number, vehicle = CAR): object {
  const timeline = arrivals(seconds, everySeconds).map((at) => ({ at: `${at} s`, vehicle }));
  return { system: 'avis', duration: `${seconds} s`, timeline };
}

/** The cycles at which the sensor flips in `reader`, for the emulators that are run without a scenario. */
export function sensorFlips(seconds: number): number[] {
  return arrivals(seconds, 1).flatMap((at) => SENSED_SECONDS.map((after) => Math.round((at + after) * CLOCK_HZ)));
}

const RAMP = { kind: 'ramp-vco', from: '2950 MHz', slope: '1 MHz/us', ceiling: '3200 MHz' };

/** AVIS firmware with a car every second. */
export function reader(firmware: string, seconds: number): object {
  return { ...traffic(seconds, 1), firmware, radio: RAMP };
}

export function tag(firmware: string, seconds: number): object {
  return { system: 'uwb', duration: `${seconds} s`, firmware };
}

export function avisModel(seconds: number): object {
  return traffic(seconds, 1);
}

export function uwbModel(seconds: number): object {
  return { system: 'uwb', duration: `${seconds} s` };
}

/** A lorry every ten seconds, which keeps the transmitter on for a quarter of the time. */
function queue(seconds: number): object {
  return traffic(seconds, 10, { speed: '25 km/h', length: '16.5 m' });
}

export function longFirmwareRun(firmware: string, seconds: number): object {
  return { ...queue(seconds), firmware, radio: RAMP };
}

export function longModelRun(seconds: number): object {
  return { ...queue(seconds), model: { sweep: { from: '2950 MHz', to: '3250 MHz', rate: '50000/s' } } };
}
