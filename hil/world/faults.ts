import { formatNs } from '../format.ts';
import type { Fault, TimelineEvent } from '../scenario/sections/timeline.ts';
import type { Clock } from '../signals/time.ts';

export type FaultEffects = Partial<Record<Fault, (active: boolean) => void>>;

/** Starts and ends faults. Overlapping ones of a kind act as one, which ends with the last. */
export class Faults {
  private readonly depths = new Map<Fault, number>();

  constructor(
    private readonly clock: Clock,
    private readonly effects: FaultEffects,
    private readonly note: (text: string) => void,
  ) {}

  schedule({ fault, atNs, forNs }: Extract<TimelineEvent, { kind: 'fault' }>): void {
    this.clock.at(atNs, () => {
      this.note(`${fault} ${forNs === Infinity ? 'from here on' : `for ${formatNs(forNs)}`}`);
      this.deepen(fault, 1);
    });
    this.clock.at(atNs + forNs, () => this.deepen(fault, -1));
  }

  private deepen(fault: Fault, by: 1 | -1): void {
    const before = this.depths.get(fault) ?? 0;
    this.depths.set(fault, before + by);
    if (before === 0 || before + by === 0) this.effects[fault]?.(before === 0);
  }
}
