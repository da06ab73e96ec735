type Stretch = [start: number, end: number];

/** The union of stretches of time that come in any order. Past `capacity` the shortest gaps close: none is lost. */
export class Stretches {
  private list: Stretch[] = [];
  private closedGap = 0;

  constructor(private readonly capacity = 100_000) {}

  add(start: number, end: number): void {
    const last = this.list.at(-1);
    if (last && start >= last[0] && start <= last[1] + this.closedGap) last[1] = Math.max(last[1], end);
    else this.list.push([start, end]);
    if (this.list.length < 2 * this.capacity) return;
    while (this.joined().length > this.capacity) this.closedGap = 2 * this.closedGap || 1;
  }

  /** In order, and apart from one another. */
  joined(): readonly Stretch[] {
    const joined: Stretch[] = [];
    for (const stretch of this.list.sort((a, b) => a[0] - b[0])) {
      const last = joined.at(-1);
      if (last && stretch[0] <= last[1] + this.closedGap) last[1] = Math.max(last[1], stretch[1]);
      else joined.push(stretch);
    }
    this.list = joined;
    return joined;
  }
}
