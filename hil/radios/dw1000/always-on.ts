import { MICROSECOND, SECOND } from '../../signals/time.ts';
import { REG, type Registers, type Snapshot } from './registers.ts';

export const AON_CTRL = { RESTORE: 1, SAVE: 1 << 1, UPL_CFG: 1 << 2 } as const;
export const AON_WCFG = { ONW_RX: 1 << 1, ONW_LDC: 1 << 6, PRES_SLEEP: 1 << 8 } as const;
const WAKE_BY = { pin: 1 << 1, select: 1 << 2, counter: 1 << 3 } as const;

const SLEEP_EN = 1;
const SLEEP_CEN = 1;
/** How long the select or WAKEUP line must be held to wake the chip. */
const WAKE_HOLD_NS = 500 * MICROSECOND;

/** The sleep oscillator runs at 7 to 13 kHz. With the fastest, the model is never asleep while a real chip sends. */
export const SLEEP_OSCILLATOR_HZ = 13e3;

type WakeLine = 'pin' | 'select';

/** The block that stays powered in sleep: it keeps the configuration, and decides when the chip wakes. */
export class AlwaysOn {
  /** When it fell asleep. Undefined while awake. */
  private asleepNs: number | undefined;
  private saved: Snapshot | undefined;
  private readonly heldSinceNs = { pin: Infinity, select: Infinity };

  constructor(private readonly registers: Registers) {}

  get asleep(): boolean {
    return this.asleepNs !== undefined;
  }

  get sleepEnabled(): boolean {
    return this.registers.has(REG.AON_CFG0, SLEEP_EN);
  }

  get wakeNs(): number {
    const { asleepNs, registers } = this;
    if (asleepNs === undefined) return Infinity;
    const byLine = (line: WakeLine): number =>
      this.wakesBy(line) ? Math.max(asleepNs, this.heldSinceNs[line]) + WAKE_HOLD_NS : Infinity;
    const counts = this.wakesBy('counter') && registers.has(REG.AON_CFG1, SLEEP_CEN);
    // SLEEP_TIM is the top 16 bits of a 28-bit count.
    const countNs = counts ? (registers.get(REG.SLEEP_TIM) * 4096 * SECOND) / SLEEP_OSCILLATOR_HZ : Infinity;
    return Math.min(byLine('pin'), byLine('select'), asleepNs + countNs);
  }

  wakesBy(source: keyof typeof WAKE_BY): boolean {
    return this.registers.has(REG.AON_CFG0, WAKE_BY[source]);
  }

  hold(atNs: number, line: WakeLine, held: boolean): void {
    this.heldSinceNs[line] = held ? atNs : Infinity;
  }

  save(): void {
    this.saved = this.registers.snapshot();
  }

  restore(): void {
    if (this.saved) this.registers.restore(this.saved);
  }

  sleep(atNs: number): void {
    this.asleepNs = atNs;
  }

  /** Returns whether the configuration was kept. */
  wake(): boolean {
    const { registers } = this;
    const onWaking = registers.get(REG.AON_WCFG);
    const config = registers.get(REG.AON_CFG0);
    const keeps = (onWaking & AON_WCFG.ONW_LDC) !== 0;
    this.asleepNs = undefined;
    if (!keeps) registers.reset();
    registers.set(REG.AON_WCFG, onWaking);
    registers.set(REG.AON_CFG0, onWaking & AON_WCFG.PRES_SLEEP ? config : config & ~SLEEP_EN);
    registers.set(REG.TX_ANTD, 0);
    return keeps;
  }

  reset(): void {
    this.asleepNs = undefined;
    this.saved = undefined;
  }
}
