import type { RadioContext } from '../radio.ts';
import { CHIP_NS, readPrf } from './frame.ts';
import { REG, type Registers, SYS_CFG, SYS_STATUS } from './registers.ts';

/** The unit of RX_FWTO and W4R_TIM, a little over 1 µs. */
const UNIT_NS = 512 * CHIP_NS;

/** The receiver on a bench with no other radio: all that it can do is time out. */
export class Receiver {
  /** When it is, or was, turned on. Undefined while it is off. */
  onNs: number | undefined;
  nextEventNs = Infinity;
  private timeoutBit = 0;

  constructor(
    private readonly registers: Registers,
    private readonly context: RadioContext,
  ) {}

  start(atNs: number): void {
    const { registers, context } = this;
    context.assume(
      context.replayed
        ? 'the DW1000 sends no acknowledgements by itself, which a capture of SPI would not show'
        : 'no other radio answers the DW1000, so frames that the firmware sends only in reply are not judged',
    );
    const frameWait = registers.has(REG.SYS_CFG, SYS_CFG.RXWTOE) ? registers.get(REG.RX_FWTO) : 0;
    const frameWaitNs = frameWait === 0 ? Infinity : frameWait * UNIT_NS;
    const preambleWaitNs = this.preambleWaitNs();
    this.onNs = atNs;
    this.nextEventNs = atNs + Math.min(frameWaitNs, preambleWaitNs);
    this.timeoutBit = preambleWaitNs < frameWaitNs ? SYS_STATUS.RXPTO : SYS_STATUS.RXRFTO;
  }

  /** WAIT4RESP: it starts W4R_TIM after a frame that ended at `sentNs`. */
  startAfterFrame(sentNs: number): void {
    this.start(sentNs + (this.registers.get(REG.ACK_RESP_T) & 0xfffff) * UNIT_NS);
  }

  stop(): void {
    this.onNs = undefined;
    this.nextEventNs = Infinity;
  }

  /** Ends the wait at `nextEventNs`, and returns the status bit that says why. */
  timeOut(): number {
    this.stop();
    return this.timeoutBit;
  }

  /** DRX_PRETOC counts chunks of 8 to 64 symbols, which DRX_TUNE2's top byte selects, and adds one (§7.2.40.9). */
  private preambleWaitNs(): number {
    const chunks = this.registers.get(REG.DRX_PRETOC);
    const chunkSymbols = 8 << ((this.registers.get(REG.DRX_TUNE2) >> 25) & 3);
    return chunks === 0 ? Infinity : (chunks + 1) * chunkSymbols * (readPrf(this.registers)?.symbolNs ?? UNIT_NS);
  }
}
