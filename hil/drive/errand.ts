/** Work that the control loop starts again and again but never waits for, since a lease would run out meanwhile. */
export class Errand {
  private busy = false;
  private failure: { error: unknown } | undefined;

  /** Starts `work`, unless the last is still in progress. Throws what an earlier one threw. */
  start(work: () => Promise<void>): void {
    if (this.failure) throw this.failure.error;
    if (this.busy) return;
    this.busy = true;
    work().then(
      () => {
        this.busy = false;
      },
      (error: unknown) => {
        this.failure = { error };
      },
    );
  }
}
