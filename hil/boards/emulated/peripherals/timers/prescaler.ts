/** The free-running divider in front of a timer. Timers 0 and 1 share one. */
export class Prescaler {
  /** Kept in reset by GTCCR, which stops the timers that use it. */
  held = false;

  /** `originCycle` is when it last stood at zero. `resetBit` is its bit in GTCCR. */
  constructor(
    public originCycle: number,
    readonly resetBit: number,
  ) {}
}
