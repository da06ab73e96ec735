import { describe, expect, it } from 'vitest';
import { uwbRadioSection } from '../../../hil/scenario/sections/radio-uwb.ts';
import { UwbSocket } from './uwb-socket.ts';

const PULSE = { kind: 'pulse', centre: '6500 MHz', bandwidth: '500 MHz', density: '-35 dBm/MHz', prf: '62.4 MHz' };
const HOPPING = { ...PULSE, centre: ['6300 MHz', '6600 MHz', '6900 MHz'] };

const hops = (socket) =>
  socket.emitted().map((event) => [event.startNs / 1e3, event.endNs / 1e3, event.centreHz / 1e6]);
const burst = (socket, microseconds) => socket.pin(8, 'high').wait(microseconds).pin(8, 'low').wait(100);

describe('the pulse radio', () => {
  it('emits as its settings say while enable is driven high', () => {
    const socket = new UwbSocket(PULSE).wait(10);
    socket.stack = [0x1234];
    expect(burst(socket, 200).emitted()).toEqual([
      {
        kind: 'pulses',
        shape: 'gaussian',
        startNs: 10e3,
        endNs: 210e3,
        centreHz: 6500e6,
        bandwidthHz: 500e6,
        densityDbm: -35,
        prfHz: 62.4e6,
        keyedBy: [0x1234],
      },
    ]);
  });

  it('is not keyed by a pull-up, and stops when the pin floats', () => {
    const socket = new UwbSocket(PULSE).pin(8, 'pull-up').wait(50).pin(8, 'high').wait(50).pin(8, 'float').wait(50);
    expect(socket.spans()).toEqual([[50, 100]]);
  });

  it('hands over a burst that is still going on, without loss or overlap', () => {
    const socket = new UwbSocket(PULSE).pin(8, 'high').wait(30);
    socket.emitted();
    expect(hops(socket.wait(20))).toEqual([
      [0, 30, 6500],
      [30, 50, 6500],
    ]);
  });

  it('is keyed by a timer waveform', () => {
    const socket = new UwbSocket(PULSE);
    socket.radio.pulseTrain({ pin: 8, firstRiseNs: 0, periodNs: 1e6, highNs: 1e5, count: 2 });
    expect(socket.wait(2000).spans()).toEqual([
      [0, 100],
      [1000, 1100],
    ]);
  });

  it('hops from burst to burst', () => {
    const socket = new UwbSocket(HOPPING).pin(8, 'low');
    for (let count = 0; count < 4; count++) burst(socket, 100);
    expect(hops(socket).map(([, , centre]) => centre)).toEqual([6300, 6600, 6900, 6300]);
  });

  it('hops by its own timer, keyed or not', () => {
    expect(hops(burst(new UwbSocket({ ...HOPPING, dwell: '100 us' }).wait(150), 200))).toEqual([
      [150, 200, 6600],
      [200, 300, 6900],
      [300, 350, 6300],
    ]);
  });

  it('gets past every end of a dwell that no double holds exactly', () => {
    const events = burst(new UwbSocket({ ...HOPPING, dwell: '1.0001 us' }), 5000).emitted();
    expect(events).toHaveLength(5000);
    expect(events.every((event, index) => event.centreHz === 6300e6 + (index % 3) * 300e6)).toBe(true);
  });

  it('hops on a pin, and then only on it', () => {
    const socket = new UwbSocket({ ...HOPPING, hop: 'D7' }).pin(8, 'high').wait(40).pin(7, 'high').pin(7, 'low');
    burst(socket.wait(60).pin(8, 'low').wait(100), 10);
    expect(hops(socket)).toEqual([
      [0, 40, 6300],
      [40, 100, 6600],
      [200, 210, 6600],
    ]);
  });

  it.each([
    [{ ...HOPPING, hop: 'D7', dwell: '1 ms' }, 'not by both'],
    [{ ...PULSE, dwell: '1 ms' }, 'needs a list of two or more'],
    [{ ...PULSE, bandwidth: '14 GHz' }, 'below 0 Hz'],
  ])('refuses %j', (radio, message) => {
    expect(uwbRadioSection.safeParse(radio).error?.message).toContain(message);
  });
});
