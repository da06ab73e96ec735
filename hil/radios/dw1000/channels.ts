import { BenchError } from '../../errors.ts';
import { formatHz, hex } from '../../format.ts';
import type { Dw1000Settings } from '../../scenario/sections/radio-uwb.ts';
import type { RadioContext } from '../radio.ts';
import type { Prf } from './frame.ts';
import { REG, type Registers } from './registers.ts';

export interface Channel {
  number: number;
  centreHz: number;
  /** The inverse of the length of IEEE 802.15.4's reference pulse for this channel. */
  nominalHz: number;
  pllConfig: number;
  pulseDelay: number;
  /** The power byte that Decawave gives for −41.3 dBm/MHz (User Manual, table 20). */
  referencePower: Record<Prf['name'], number>;
}

type Row = [number: number, centreMhz: number, pulseNs: number, pll: number, delay: number, at16: number, at64: number];

const ROWS: Row[] = [
  [1, 3494.4, 2.0, 0x09000407, 0xc9, 0x75, 0x67],
  [2, 3993.6, 2.0, 0x08400508, 0xc2, 0x75, 0x67],
  [3, 4492.8, 2.0, 0x08401009, 0xc5, 0x6f, 0x8b],
  [4, 3993.6, 0.75, 0x08400508, 0x95, 0x5f, 0x9a],
  [5, 6489.6, 2.0, 0x0800041d, 0xc0, 0x48, 0x85],
  [7, 6489.6, 0.92, 0x0800041d, 0x93, 0x92, 0xd1],
];

const CHANNELS = ROWS.map(
  ([number, centreMhz, pulseNs, pllConfig, pulseDelay, at16, at64]): Channel => ({
    number,
    centreHz: Math.round(centreMhz * 1e6),
    nominalHz: 1e9 / pulseNs,
    pllConfig,
    pulseDelay,
    referencePower: { 16: at16, 64: at64 },
  }),
);

/** A raised cosine with β = 0.5 is 10 dB down at this multiple of its nominal width. */
const TEN_DB_WIDTH = 0.5 + Math.acos(-0.8) / Math.PI;

/** The pulse's length is taken as linear in TC_PGDELAY through the values of channels 5 and 7. It would vanish here. */
const ZERO_LENGTH_DELAY = 0x93 - (0xc0 - 0x93) / (2 / 0.92 - 1);
/** Decawave's own calibration searches no lower. */
const LEAST_PULSE_DELAY = 0x80;

export function relativePulseLength(pulseDelay: number): number {
  return Math.max(pulseDelay, LEAST_PULSE_DELAY) - ZERO_LENGTH_DELAY;
}

/**
 * The channel on the air. No source says what a chip does when CHAN_CTRL and the PLL disagree, so it is put on the
 * lower of the two, which lies outside §15.250.
 */
export function readChannel(registers: Registers, context: RadioContext): Channel {
  const number = registers.get(REG.CHAN_CTRL) & 15;
  const pllConfig = registers.get(REG.FS_PLLCFG);
  const named = CHANNELS.find((channel) => channel.number === number);
  if (named?.pllConfig === pllConfig) return named;
  if (!named) throw new BenchError(`the DW1000 was told to send on channel ${number}, which it does not have`);
  const tuned = CHANNELS.find((channel) => channel.pllConfig === pllConfig);
  if (!tuned) {
    throw new BenchError(
      `the DW1000's FS_PLLCFG is ${hex(pllConfig, 8)}, which is no channel's value, so its frequency is not modelled`,
    );
  }
  const lower = tuned.centreHz < named.centreHz ? tuned : named;
  context.assume(
    `the DW1000 sends on ${formatHz(lower.centreHz)}, though CHAN_CTRL names channel ${number} while FS_PLLCFG ` +
      `tunes to ${formatHz(tuned.centreHz)}: write both for one channel`,
  );
  return lower;
}

/** Between the −10 dB points. A shorter pulse than the channel's own widens it; a longer one gets no credit. */
export function readBandwidthHz(
  registers: Registers,
  channel: Channel,
  settings: Dw1000Settings,
  context: RadioContext,
): number {
  const pulseDelay = registers.get(REG.TC_PGDELAY);
  if (pulseDelay < LEAST_PULSE_DELAY) {
    throw new BenchError(`the DW1000's TC_PGDELAY is ${hex(pulseDelay, 2)}: no pulse below 0x80 is modelled`);
  }
  const ownHz = settings.bandwidthsHz[channel.number] ?? referenceWidthHz(channel, context);
  if (pulseDelay === channel.pulseDelay) return ownHz;
  const widthHz = ownHz * Math.max(1, relativePulseLength(channel.pulseDelay) / relativePulseLength(pulseDelay));
  context.assume(
    `TC_PGDELAY ${hex(pulseDelay, 2)}, in place of channel ${channel.number}'s ${hex(channel.pulseDelay, 2)}, ` +
      `makes the DW1000's pulse ${Math.round(widthHz / 1e6)} MHz wide`,
  );
  return widthHz;
}

function referenceWidthHz({ number, nominalHz }: Channel, context: RadioContext): number {
  const widthHz = nominalHz * TEN_DB_WIDTH;
  context.assume(
    `the DW1000 sends IEEE 802.15.4's reference pulse, ${Math.round(widthHz / 1e6)} MHz wide at −10 dB on ` +
      `channel ${number}: give a measured width as radio.bandwidth.channel-${number}`,
  );
  return widthHz;
}
