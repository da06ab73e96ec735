import { UWB_BAND } from '../../../firmware-model/part15/bands.ts';
import { BenchError } from '../../errors.ts';
import { formatNumber, hex } from '../../format.ts';
import type { Dw1000Settings } from '../../scenario/sections/radio-uwb.ts';
import type { CallStack } from '../../signals/air.ts';
import type { RadioContext } from '../radio.ts';
import { type Channel, readBandwidthHz, readChannel } from './channels.ts';
import type { Frame } from './frame.ts';
import { burstGainDb, densityOf } from './power.ts';
import { REG, type Register, type Registers, touches, type Write } from './registers.ts';

/** A frame on the air, or due to be. */
export interface Sending {
  frame: Frame;
  startNs: number;
  keyedBy: CallStack | undefined;
}

const FREQUENCY_REGISTERS = [REG.CHAN_CTRL, REG.FS_PLLCFG, REG.TC_PGDELAY];
const SHAPING_REGISTERS = [...FREQUENCY_REGISTERS, REG.TX_POWER, REG.TC_PGTEST];
const CARRIER_WAVE = 0x13;
/** GPIO_MODE's MSGP4 and MSGP5, which switch an external amplifier. */
const AMPLIFIER_PINS = 0b1111 << 14;
const OLD_CHANNEL_5_TXCTRL = 0x1e3fe0;

/** A capture may begin after the chip was set up. What it then seems to emit says nothing of the real one. */
export const UNSEEN_SET_UP =
  'the DW1000 held its power-on settings, since the capture shows neither a reset nor its set-up';

export function shapesOutput(write: Write): boolean {
  return SHAPING_REGISTERS.some((register) => touches(write, register));
}

/** The analogue side: it turns frames and the carrier-wave test into emissions, by the registers as they stand. */
export class Output {
  /** All that was emitted before this has been handed over. */
  handedOverNs = 0;
  private powerWritten = false;
  /** The registers that a capture has yet to show, by a write or a reset. */
  private unseen: Register[];
  private readonly setBy: { frequency?: CallStack; power?: CallStack; carrier?: CallStack } = {};

  constructor(
    private readonly registers: Registers,
    private readonly settings: Dw1000Settings,
    private readonly context: RadioContext,
  ) {
    this.unseen = context.replayed ? [REG.CHAN_CTRL, REG.TX_POWER, REG.TX_FCTRL] : [];
  }

  /** Hears of a write before the registers take it. */
  noteWrite(write: Write, stack: CallStack | undefined): void {
    if (touches(write, REG.TX_POWER)) this.powerWritten = true;
    this.unseen = this.unseen.filter((register) => !touches(write, register));
    if (!stack) return;
    if (this.registers.changes(write, REG.TX_POWER)) this.setBy.power = stack;
    if (this.registers.changes(write, REG.TC_PGTEST)) this.setBy.carrier = stack;
    if (FREQUENCY_REGISTERS.some((register) => this.registers.changes(write, register))) this.setBy.frequency = stack;
  }

  /** The registers have gone back to their power-on values. */
  forgetWrites(): void {
    this.powerWritten = false;
    this.unseen = [];
    this.setBy.frequency = undefined;
    this.setBy.power = undefined;
  }

  /** Nothing was emitted since the last hand-over. */
  skipTo(atNs: number): void {
    this.handedOverNs = Math.max(this.handedOverNs, atNs);
  }

  handOver(untilNs: number, sending: Sending | undefined): void {
    const fromNs = this.handedOverNs;
    if (untilNs <= fromNs) return;
    this.handedOverNs = untilNs;
    const test = this.registers.get(REG.TC_PGTEST);
    if (test === CARRIER_WAVE) this.emitCarrier(fromNs, untilNs);
    else if (test !== 0) throw new BenchError(`the DW1000's test mode TC_PGTEST = ${hex(test, 2)} is not modelled`);
    else if (sending && sending.startNs < untilNs) this.emitFrame(sending, fromNs, untilNs);
  }

  private emitFrame({ frame, startNs, keyedBy }: Sending, fromNs: number, untilNs: number): void {
    const { registers, settings, context } = this;
    const channel = readChannel(registers, context);
    const { centreHz } = channel;
    const bandwidthHz = readBandwidthHz(registers, channel, settings, context);
    const body = this.densityDbm(frame.bodyPowerByte, channel.referencePower[frame.prf.name]);
    const header = this.densityDbm(frame.headerPowerByte, channel.referencePower[frame.prf.name]);
    const outOfBand = centreHz - bandwidthHz / 2 < UWB_BAND.fromHz;
    const tunedBy = outOfBand ? this.setBy.frequency : (this.setBy.power ?? this.setBy.frequency);
    const emit = (densityDbm: number | undefined, burst: number, beginsNs: number, endsNs: number): void => {
      const from = Math.max(fromNs, startNs + beginsNs);
      const to = Math.min(untilNs, startNs + endsNs);
      if (densityDbm === undefined || to <= from) return;
      context.air({
        kind: 'pulses',
        shape: 'raised-cosine',
        startNs: from,
        endNs: to,
        centreHz,
        bandwidthHz,
        densityDbm,
        prfHz: frame.prf.meanHz,
        burstGainDb: burstGainDb(burst),
        keyedBy,
        tunedBy,
      });
    };
    this.stateAssumptions(channel);
    if (header === body) {
      emit(body, frame.headerBurst, 0, frame.endNs);
    } else {
      emit(body, 1, 0, frame.headerNs);
      emit(header, frame.headerBurst, frame.headerNs, frame.dataNs);
      emit(body, frame.dataBurst, frame.dataNs, frame.endNs);
    }
  }

  /** No source gives the carrier's level, so it gets the whole power of pulses at the strongest byte of TX_POWER. */
  private emitCarrier(startNs: number, endNs: number): void {
    const channel = readChannel(this.registers, this.context);
    const densities = [0, 1, 2, 3].map((byte) => this.densityDbm(byte, channel.referencePower[16]) ?? -Infinity);
    const powerDbm = Math.max(...densities) + 10 * Math.log10(channel.nominalHz / 1e6);
    if (powerDbm === -Infinity) return;
    if (this.unseen.length > 0) this.context.assume(UNSEEN_SET_UP);
    this.context.assume("the DW1000's carrier-wave test has the total power of its pulses at the same TX_POWER");
    this.context.air({
      kind: 'carrier',
      startNs,
      endNs,
      legs: [{ durationNs: endNs - startNs, fromHz: channel.centreHz, toHz: channel.centreHz }],
      repeats: 1,
      startsSweep: false,
      powerDbm,
      keyedBy: this.setBy.carrier,
      tunedBy: this.setBy.frequency,
    });
  }

  private densityDbm(powerByte: number, referenceByte: number): number | undefined {
    return densityOf(this.registers.byte(REG.TX_POWER.file, powerByte), referenceByte, this.settings, this.context);
  }

  private stateAssumptions(channel: Channel): void {
    const { registers, settings, context } = this;
    const { temperatureC, supplyV } = context.conditions();
    if (this.unseen.length > 0) context.assume(UNSEEN_SET_UP);
    else if (!this.powerWritten) {
      context.assume('the DW1000 holds its power-on TX_POWER, since no write to it was seen before a frame');
    }
    if (temperatureC !== 25 && !settings.stated.dbPerC) {
      context.assume(`the DW1000's power moves by ${formatNumber(settings.drift.dbPerC, 3)} dB/°C: set radio.drift`);
    }
    if (supplyV !== settings.nominalSupplyV && !settings.stated.dbPerV) {
      context.assume(`the DW1000's power moves by ${formatNumber(settings.drift.dbPerV)} dB/V: set radio.drift`);
    }
    if (registers.has(REG.GPIO_MODE, AMPLIFIER_PINS)) {
      context.assume('radio.density includes the gain of the external amplifier that the firmware switches on');
    }
    if (channel.number === 5 && registers.get(REG.RF_TXCTRL) === OLD_CHANNEL_5_TXCTRL) {
      context.assume('RF_TXCTRL 0x1E3FE0 adds no spurs, though it is reported to: Decawave now gives 0x1E3FE3');
    }
  }
}
