import { serialRig } from '../../../hil/boards/serial/index.ts';
import { judge } from '../../support/bench.ts';

const car = (at, length = '2 m') => ({ at, vehicle: { speed: '10 m/s', length } });

/** The field reaches so far past the sensor that the lease alone keeps gating, however late a busy host is. */
const ROOMY = { system: 'avis', board: { lease: '1 s' }, site: { field: ['-2 m', '30 m'] } };

/** Five vehicles, each on the sensor for 300 ms. A busy host may be too late for one, but not for all. */
export const CONVOY = {
  ...ROOMY,
  duration: '3500 ms',
  timeline: ['100 ms', '600 ms', '1100 ms', '1600 ms', '2100 ms'].map((at) => car(at)),
};

/** One vehicle that stays for as long as a test needs to do its harm. */
export const LONG_STAY = {
  ...ROOMY,
  duration: '100 s',
  model: { 'max-presence': '200 s' },
  timeline: [car('100 ms', '1000 m')],
};

export const judgeOn = (port, data, { allowUnleased = false, ...options } = {}) =>
  judge(data, { board: port, openRig: serialRig(port, { allowUnleased }), ...options });

/** Waits until a transmission is under way for good: with MUXOUT back on lock, if it has been showing the ramp. */
export const transmitting = (uno) => uno.until(() => uno.isKeyed() && !uno.words().at(-1).startsWith('f'));
