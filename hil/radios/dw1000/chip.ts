import type { Dw1000Settings } from '../../scenario/sections/radio-uwb.ts';
import type { CallStack } from '../../signals/air.ts';
import type { RadioContext } from '../radio.ts';
import { AlwaysOn, AON_CTRL, AON_WCFG } from './always-on.ts';
import { Counter, HALF_PERIOD_NS } from './counter.ts';
import { Output, shapesOutput } from './output.ts';
import { controlOtp, refreshAlwaysOnData, refreshCalibration } from './readouts.ts';
import { Receiver } from './receiver.ts';
import { bitsWritten, REG, Registers, SYS_CFG, SYS_CTRL, SYS_STATUS, touches, type Write } from './registers.ts';
import { Transmitter } from './transmitter.ts';

const JUST_STARTED = SYS_STATUS.CPLOCK | SYS_STATUS.SLP2INIT;
const LOCK_LOST = SYS_STATUS.RFPLL_LL | SYS_STATUS.CLKPLL_LL;
/** RF_STATUS: the clock PLL's lock and the RF PLL's. */
const BOTH_LOCKED = 0b1001;
/** PMSC_CTRL1: sleep after sending, and after receiving. */
const ATXSLP = 1 << 11;
const ARXSLP = 1 << 12;
/** SOFTRESET's bits reset their block while they are zero. */
const SOFTRESET = { all: 0xf0, receiver: 0x10, transmitter: 0x20 };
const PMSC_STATE = { idle: 1, txWait: 2, rxWait: 3, tx: 4, rx: 5 };

/** The DW1000 behind its pins. It does nothing by itself: `advance` brings it to the time of each call. */
export class Chip {
  readonly registers = new Registers();
  readonly alwaysOn = new AlwaysOn(this.registers);
  unlocked = false;
  private nowNs = 0;
  private status = JUST_STARTED;
  private receivesAfterFrame = false;
  private readonly counter = new Counter();
  private readonly output: Output;
  private readonly transmitter: Transmitter;
  private readonly receiver: Receiver;

  constructor(
    settings: Dw1000Settings,
    private readonly context: RadioContext,
  ) {
    const listener = { raise: (bits: number) => this.raise(bits), sent: (atNs: number) => this.sent(atNs) };
    this.output = new Output(this.registers, settings, context);
    this.transmitter = new Transmitter(this.registers, this.counter, this.output, listener, context);
    this.receiver = new Receiver(this.registers, context);
  }

  /** The level of the IRQ pin, which is low in sleep. */
  get irqHigh(): boolean {
    return !this.alwaysOn.asleep && this.interrupting === this.registers.has(REG.SYS_CFG, SYS_CFG.HIRQ_POL);
  }

  /** When a pin may next change by itself. */
  get nextPinChangeNs(): number {
    const watched = this.registers.get(REG.SYS_MASK) !== 0 || this.registers.has(REG.PMSC_CTRL1, ATXSLP | ARXSLP);
    return watched ? this.nextEventNs : this.alwaysOn.wakeNs;
  }

  advance(toNs: number): void {
    for (let atNs = this.nextEventNs; atNs <= toNs; atNs = this.nextEventNs) {
      if (atNs === this.transmitter.nextEventNs) this.transmitter.step();
      else if (atNs === this.receiver.nextEventNs) this.timeOut(atNs);
      else this.wake(atNs);
    }
    this.nowNs = Math.max(this.nowNs, toNs);
    if (this.unlocked) this.raise(LOCK_LOST);
  }

  handOver(untilNs: number): void {
    if (this.alwaysOn.asleep) this.output.skipTo(untilNs);
    else this.transmitter.handOver(untilNs);
  }

  reset(): void {
    this.placeDelayedFrame();
    this.switchOff(this.nowNs);
    this.registers.reset();
    this.alwaysOn.reset();
    this.output.forgetWrites();
    this.restart(this.nowNs);
  }

  /** Brings a file whose contents change by themselves up to date, as a read of it begins. */
  refresh(file: number): void {
    const { registers } = this;
    if (file === REG.SYS_STATUS.file) registers.set(REG.SYS_STATUS, this.flags | Number(this.interrupting));
    else if (file === REG.SYS_TIME.file) registers.set(REG.SYS_TIME, this.counter.ticksAt(this.nowNs));
    else if (file === REG.PMSC_STATE.file) registers.set(REG.PMSC_STATE, this.state);
    else if (file === REG.RF_STATUS.file) registers.set(REG.RF_STATUS, this.unlocked ? 0 : BOTH_LOCKED);
    else if (file === REG.SAR_LTEMP.file) refreshCalibration(registers, this.context);
    else if (file === REG.AON_RDAT.file) refreshAlwaysOnData(registers);
  }

  write(write: Write, stack: CallStack | undefined): void {
    if (write.file === REG.SYS_CTRL.file) this.control(bitsWritten(write, REG.SYS_CTRL), stack);
    else if (write.file === REG.SYS_STATUS.file) this.clear(bitsWritten(write, REG.SYS_STATUS));
    else this.store(write, stack);
  }

  private get nextEventNs(): number {
    return Math.min(this.transmitter.nextEventNs, this.receiver.nextEventNs, this.alwaysOn.wakeNs);
  }

  private get flags(): number {
    const dueNs = Math.max(this.transmitter.dueNs ?? 0, this.receiver.onNs ?? 0);
    return dueNs - this.nowNs > HALF_PERIOD_NS ? this.status | SYS_STATUS.HPDWARN : this.status;
  }

  private get interrupting(): boolean {
    return this.registers.has(REG.SYS_MASK, this.flags);
  }

  private get state(): number {
    if (this.transmitter.onAir) return PMSC_STATE.tx;
    if (this.transmitter.dueNs !== undefined) return PMSC_STATE.txWait;
    if (this.receiver.onNs === undefined) return PMSC_STATE.idle;
    return this.receiver.onNs > this.nowNs ? PMSC_STATE.rxWait : PMSC_STATE.rx;
  }

  private raise(bits: number): void {
    this.status |= bits;
  }

  private clear(bits: number): void {
    if (bits & SYS_STATUS.TXFRS) this.placeDelayedFrame();
    this.status &= ~bits;
  }

  private placeDelayedFrame(): void {
    this.transmitter.placeBefore(this.nowNs);
    this.advance(this.nowNs);
  }

  private control(bits: number, stack: CallStack | undefined): void {
    const { transmitter, receiver, nowNs } = this;
    if (bits & (SYS_CTRL.TRXOFF | SYS_CTRL.TXSTRT)) this.placeDelayedFrame();
    // Decawave's driver sets TXSTRT together with TRXOFF to load the delimiter, and nothing is sent.
    if (bits & SYS_CTRL.TRXOFF) {
      this.switchOff(nowNs);
      return;
    }
    if (bits & SYS_CTRL.TXSTRT) {
      receiver.stop();
      this.receivesAfterFrame = (bits & SYS_CTRL.WAIT4RESP) !== 0;
      transmitter.start(nowNs, { delayed: (bits & SYS_CTRL.TXDLYS) !== 0, keyedBy: stack });
    }
    if (!(bits & SYS_CTRL.RXENAB)) return;
    if (transmitter.nextEventNs < Infinity) this.receivesAfterFrame = true;
    else if (bits & SYS_CTRL.RXDLYE) receiver.start(this.counter.reaches(this.registers.get(REG.DX_TIME), nowNs));
    else receiver.start(nowNs);
  }

  private store(write: Write, stack: CallStack | undefined): void {
    const { registers, nowNs } = this;
    if (shapesOutput(write)) {
      this.placeDelayedFrame();
      this.handOver(nowNs);
    }
    this.output.noteWrite(write, stack);
    registers.write(write);
    if (touches(write, REG.DX_TIME) || touches(write, REG.TX_FCTRL)) this.transmitter.reschedule(nowNs);
    if (touches(write, REG.OTP_CTRL)) controlOtp(bitsWritten(write, REG.OTP_CTRL), registers, this.context);
    if (touches(write, REG.AON_CTRL)) this.controlAlwaysOn(bitsWritten(write, REG.AON_CTRL));
    if (touches(write, REG.SOFTRESET)) this.softReset(bitsWritten(write, REG.SOFTRESET));
  }

  private controlAlwaysOn(bits: number): void {
    const { alwaysOn, registers } = this;
    registers.set(REG.AON_CTRL, bits & ~(AON_CTRL.RESTORE | AON_CTRL.SAVE | AON_CTRL.UPL_CFG));
    if (bits & AON_CTRL.RESTORE) {
      this.handOver(this.nowNs);
      alwaysOn.restore();
    }
    if (bits & AON_CTRL.SAVE) alwaysOn.save();
    if (bits & (AON_CTRL.SAVE | AON_CTRL.UPL_CFG)) {
      this.placeDelayedFrame();
      this.sleep(this.nowNs);
    }
  }

  private softReset(bits: number): void {
    if (!(bits & SOFTRESET.all)) this.reset();
    if (!(bits & SOFTRESET.transmitter)) this.transmitter.stop(this.nowNs);
    if (!(bits & SOFTRESET.receiver)) this.receiver.stop();
  }

  private switchOff(atNs: number): void {
    this.handOver(atNs);
    this.transmitter.stop(atNs);
    this.receiver.stop();
    this.receivesAfterFrame = false;
  }

  private sent(atNs: number): void {
    if (this.receivesAfterFrame) this.receiver.startAfterFrame(atNs);
    else if (this.registers.has(REG.PMSC_CTRL1, ATXSLP) && !this.interrupting) this.sleep(atNs);
    this.receivesAfterFrame = false;
  }

  private timeOut(atNs: number): void {
    this.raise(this.receiver.timeOut());
    if (this.registers.has(REG.PMSC_CTRL1, ARXSLP) && !this.interrupting) this.sleep(atNs);
  }

  private sleep(atNs: number): void {
    if (!this.alwaysOn.sleepEnabled) return;
    this.switchOff(atNs);
    this.alwaysOn.sleep(atNs);
  }

  private wake(atNs: number): void {
    this.handOver(atNs);
    if (!this.alwaysOn.wake()) this.output.forgetWrites();
    this.restart(atNs);
    if (this.registers.has(REG.AON_WCFG, AON_WCFG.ONW_RX)) this.receiver.start(atNs);
  }

  private restart(atNs: number): void {
    this.counter.restart(atNs);
    this.status = JUST_STARTED;
  }
}
