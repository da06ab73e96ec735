/** The verdicts of §15.250 that are frequencies, from the model or from a trace. */
import { type Band, UWB_BAND, UWB_MIN_BANDWIDTH_HZ } from '../../../../firmware-model/part15/bands.ts';
import { formatHz } from '../../../format.ts';
import type { Finding } from '../../check.ts';
import { type Room, roomFinding } from '../verdict.ts';
import { formatBand } from '../wording.ts';
import { roomInBand } from './emissions.ts';

export type Grounds = Pick<Room, 'basis' | 'atNs' | 'culprit'>;

/** §15.517(b) and §15.519(b). */
export const SUBPART_F_BAND: Band = { fromHz: 3100e6, toHz: 10_600e6 };

function containment(range: Band, grounds: Grounds): { room: Room; text: string } {
  const marginHz = roomInBand(range);
  const end = range.fromHz - UWB_BAND.fromHz < UWB_BAND.toHz - range.toHz ? 'fromHz' : 'toHz';
  const against = `${formatHz(Math.abs(marginHz))} ${marginHz < 0 ? 'past' : 'inside'} the edge at ${formatHz(UWB_BAND[end])}`;
  return {
    room: { hertz: range[end], limitHz: UWB_BAND[end], marginHz, ...grounds },
    text: `${formatBand(range)}, ${against}`,
  };
}

export function bandFinding(edges: Band, grounds: Grounds): Finding {
  const { room, text } = containment(edges, grounds);
  const elsewhere = room.marginHz < 0 && edges.fromHz >= SUBPART_F_BAND.fromHz && edges.toHz <= SUBPART_F_BAND.toHz;
  return roomFinding(
    'uwb.band',
    room,
    `the −10 dB band spans ${text}`,
    elsewhere && 'outside §15.250, though Subpart F, which txbench does not judge, may allow it',
  );
}

export function bandwidthFinding(widthHz: number, grounds: Grounds): Finding {
  const room = { hertz: widthHz, limitHz: UWB_MIN_BANDWIDTH_HZ, marginHz: widthHz - UWB_MIN_BANDWIDTH_HZ, ...grounds };
  const least = formatHz(UWB_MIN_BANDWIDTH_HZ);
  return roomFinding(
    'uwb.bandwidth',
    room,
    `the narrowest −10 dB bandwidth is ${formatHz(widthHz)}; at least ${least} is required`,
  );
}

export function windowFinding(window: Band, grounds: Grounds): Finding {
  const { room, text } = containment(window, grounds);
  return roomFinding('uwb.peak-window', room, `the 50 MHz around the highest level spans ${text}`);
}
