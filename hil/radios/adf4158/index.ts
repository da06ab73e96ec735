import { isDeepStrictEqual } from 'node:util';
import { BenchError } from '../../errors.ts';
import { formatHz, formatNs } from '../../format.ts';
import type { Adf4158Settings } from '../../scenario/sections/radio-avis.ts';
import type { CallStack } from '../../signals/air.ts';
import type { Level, Pin } from '../../signals/pins.ts';
import { expandTrain, type PulseTrain, type SpiMode } from '../../signals/wires.ts';
import type { Radio, RadioContext } from '../radio.ts';
import { type SpiDevice, SpiPort } from '../spi-port.ts';
import { type Pattern, Sweeper, standstill } from '../sweeper.ts';
import { Muxout } from './muxout.ts';
import { patternOf, spanOf } from './ramp.ts';
import { type Program, Registers } from './registers.ts';

export const UNPROGRAMMED = 'the synthesiser had not been programmed';

/** The datasheet's limits. */
const LEAST_INT = { '4/5': 23, '8/9': 75 };
const MAX_PFD_HZ = 32e6;
const MAX_4_5_PRESCALER_HZ = 3e9;

/** A retuned VCO passes through all between its old and new frequency. With no lock time it does so this fast. */
const SLEW_NS = 1;

/** An ADF4158 with an external VCO behind an RF switch, decoded from what reaches its pins. */
export class Adf4158 implements Radio {
  private readonly registers = new Registers();
  private readonly port: SpiPort;
  private readonly sweeper: Sweeper;
  private readonly muxout: Muxout;
  private program: Program | undefined;
  private pattern: Pattern;
  private clockRatio = 1;
  private bitsShifted = 0;
  private writtenBy: CallStack | undefined;
  private settling = false;
  private cancelSettling: (() => void) | undefined;
  /** The `lock-lost` fault. */
  private fault: 'none' | 'holding over' | 'adrift' = 'none';
  private cancelHoldover: (() => void) | undefined;

  constructor(
    private readonly settings: Adf4158Settings,
    private readonly context: RadioContext,
  ) {
    this.pattern = standstill(settings.freeRunningHz[0]);
    this.sweeper = new Sweeper(this.pattern.startHz, settings.powerDbm, context.air);
    this.muxout = new Muxout(settings.pins.muxout, this.sweeper, context);
    const device: SpiDevice = {
      // Not at the latch: raising LE is often a tail call, which leaves the function that wrote the word off the stack.
      byte: () => {
        this.writtenBy = context.callStack();
        return 0;
      },
      deselect: (atNs, word, bits) => this.latch(atNs, word, bits),
    };
    this.port = new SpiPort(settings.pins, device, context);
    this.refresh(0);
  }

  pin(atNs: number, pin: Pin, level: Level): void {
    this.port.pin(atNs, pin, level);
    if (pin !== this.settings.pins.enable) return;
    const high = level === 'high';
    this.sweeper.key(atNs, high, high ? this.context.callStack() : undefined);
    this.vouchForEmission();
  }

  pulseTrain(train: PulseTrain): void {
    if (train.pin === this.settings.pins.enable || this.port.listensTo(train.pin)) expandTrain(train, this);
  }

  spi(atNs: number, mosi: number, mode: SpiMode): number {
    return this.port.spi(atNs, mosi, mode);
  }

  flush(atNs: number): void {
    this.sweeper.advance(atNs);
  }

  retime(atNs: number, ratio: number): void {
    const factor = this.clockRatio / ratio;
    this.clockRatio = ratio;
    if (!this.program) return;
    this.pattern = patternOf(this.program, this.settings, ratio);
    this.sweeper.stretch(atNs, this.pattern, factor);
  }

  holdUnlocked(atNs: number, unlocked: boolean): void {
    this.cancelHoldover?.();
    this.fault = unlocked ? 'holding over' : 'none';
    if (unlocked) {
      this.cancelHoldover = this.after(atNs + this.settings.holdoverNs, () => {
        this.fault = 'adrift';
      });
    } else {
      this.settle(atNs);
    }
    this.refresh(atNs);
  }

  private latch(atNs: number, word: number, bits: number): void {
    this.bitsShifted += bits;
    if (bits > 0 && bits < 32)
      this.context.note(atNs, `the ADF4158 was latched after ${bits} bits, and its words have 32`);
    if (this.bitsShifted < 32) return;
    const wasTuned = this.whyUntuned() === undefined;
    const register = this.registers.latch(word);
    this.program = this.registers.program();
    if (!this.program) return;
    const pattern = patternOf(this.program, this.settings, this.clockRatio);
    if (!wasTuned || pattern.startHz !== this.pattern.startHz) this.settle(atNs);
    if (register === 0 || !isDeepStrictEqual(pattern, this.pattern)) this.restart(atNs, pattern, wasTuned);
    this.refresh(atNs);
  }

  private restart(atNs: number, pattern: Pattern, wasTuned: boolean): void {
    const [[oldLowHz, oldHighHz], [lowHz, highHz]] = [spanOf(this.pattern), spanOf(pattern)];
    this.pattern = pattern;
    if (wasTuned && this.sweeper.emitting && (lowHz > oldHighHz || highHz < oldLowHz)) {
      const slew = { durationNs: SLEW_NS, fromHz: lowHz > oldHighHz ? oldHighHz : oldLowHz, toHz: pattern.startHz };
      this.sweeper.pass(atNs, slew, this.writtenBy);
      this.sweeper.start(atNs + SLEW_NS, pattern);
    } else {
      this.sweeper.start(atNs, pattern, this.writtenBy);
    }
  }

  private settle(atNs: number): void {
    this.cancelSettling?.();
    this.settling = this.settings.lockTimeNs > 0;
    if (!this.settling) return;
    this.cancelSettling = this.after(atNs + this.settings.lockTimeNs, () => {
      this.settling = false;
    });
  }

  private after(atNs: number, change: () => void): () => void {
    const { clock } = this.context;
    return clock.at(atNs, () => {
      change();
      this.refresh(clock.nowNs);
    });
  }

  private whyUntuned(): string | undefined {
    const { program } = this;
    if (!program) return UNPROGRAMMED;
    if (program.halted) return `the synthesiser ${program.halted}`;
    const least = LEAST_INT[program.prescaler];
    return program.int < least
      ? `INT is ${program.int}, below the ${least} that the ${program.prescaler} prescaler needs`
      : undefined;
  }

  private refresh(atNs: number): void {
    const unlocked = this.fault === 'adrift' ? 'the synthesiser had lost lock' : undefined;
    const reason = this.whyUntuned() ?? unlocked ?? (this.settling ? 'the synthesiser had not yet locked' : undefined);
    this.sweeper.setAdrift(atNs, reason === undefined ? undefined : { reason, rangeHz: this.settings.freeRunningHz });
    this.muxout.show(atNs, this.program, reason === undefined && this.fault === 'none');
    this.vouchForEmission();
  }

  /** What the model lacks or takes on trust matters only while something is emitted. */
  private vouchForEmission(): void {
    const { program, context, settings } = this;
    if (!program || !this.sweeper.emitting) return;
    if (program.unmodelled)
      throw new BenchError(`the ADF4158 emits with ${program.unmodelled}, which txbench does not model`);
    if (this.fault === 'holding over') {
      context.assume(
        `the carrier keeps to its ramp for ${formatNs(settings.holdoverNs)} after lock is lost (radio.holdover)`,
      );
    }
    if (settings.referenceHz * program.pfdRatio > MAX_PFD_HZ) {
      context.assume(`the ADF4158 locks with its phase detector above the datasheet's ${formatHz(MAX_PFD_HZ)}`);
    }
    if (program.prescaler === '4/5' && spanOf(this.pattern)[1] > MAX_4_5_PRESCALER_HZ) {
      context.assume(
        `the ADF4158 locks with its 4/5 prescaler above the datasheet's ${formatHz(MAX_4_5_PRESCALER_HZ)}`,
      );
    }
  }
}
