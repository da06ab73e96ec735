import type { Rating } from '../../checks/timing/sweep-rater.ts';
import { BenchError } from '../../errors.ts';
import { formatNs } from '../../format.ts';
import { pinName } from '../../signals/pins.ts';
import { MILLISECOND, SECOND } from '../../signals/time.ts';
import { RAMP_PIN } from './jumpers.ts';

export const CYCLE_NS = SECOND / 16e6;

/** Well past the longest legal sweep, and past any doubt over which side of a mark a pulse fell on. */
const STALL_NS = MILLISECOND;

/** A stall is rated by then at the latest, so that one which never ends is not missed. */
const LONGEST_STALL_NS = 10 * MILLISECOND;

/** Turns the board's summaries of ramp pulses into rated sweeps. */
export class SweepTimer {
  /** A stretch between marks in which the transmitter was on, MUXOUT showed the ramp, and no pulse came. */
  private quiet: { fromNs: number; toNs: number } | undefined;
  private pulsedSinceMark = false;
  private everPulsed = false;

  constructor(private readonly rate: (rating: Rating) => void) {}

  /** Takes the pulses up to the next mark. The limits judge only extremes, so the rest count with the shortest. */
  pulses(sinceNs: number, whole: number, shortestCycles: number, longestCycles: number): void {
    this.pulsedSinceMark = true;
    this.everPulsed = true;
    const rate = (cycles: number, count: number): void =>
      this.rate({ startNs: sinceNs, lengthNs: cycles * CYCLE_NS, count, as: 'whole', cause: {} });
    if (whole > 0) rate(longestCycles, 1);
    if (whole > 1) rate(shortestCycles, whole - 1);
  }

  /** Throws BenchError if pulses should have come, and none ever has. */
  mark(atNs: number, timing: boolean): void {
    const { quiet } = this;
    const stillQuiet = quiet !== undefined && timing && !this.pulsedSinceMark;
    this.pulsedSinceMark = false;
    if (stillQuiet) quiet.toNs = atNs;
    if (stillQuiet && atNs - quiet.fromNs < LONGEST_STALL_NS) return;

    this.quiet = timing ? { fromNs: atNs, toNs: atNs } : undefined;
    const lengthNs = quiet ? quiet.toNs - quiet.fromNs : 0;
    if (!quiet || lengthNs < STALL_NS) return;
    if (!this.everPulsed) {
      throw new BenchError(
        `no ramp pulse reached ${pinName(RAMP_PIN)} in ${formatNs(lengthNs)} of emission: either the synthesiser is not sweeping, or its jumper has come off`,
      );
    }
    this.rate({ startNs: quiet.fromNs, lengthNs, count: 1, as: 'unbroken', cause: {} });
  }
}
