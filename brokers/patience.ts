const TICK_MS = 100;

/**
 * A timeout that counts only the time in which this process was listening. After a long computation or a suspension
 * a plain timer fires before the sockets are read, and blames the other side for an answer that has long arrived.
 * Returns the function that cancels it.
 */
export function afterListening(ms: number, expire: () => void): () => void {
  let leftMs = ms;
  const timer = setInterval(() => {
    leftMs -= TICK_MS;
    if (leftMs > 0) return;
    clearInterval(timer);
    expire();
  }, TICK_MS);
  return () => clearInterval(timer);
}

/** What `promise` gives, or nothing if that takes more than `ms` of listening. */
export async function within<T>(ms: number, promise: Promise<T>): Promise<T | undefined> {
  let cancel = (): void => {};
  const late = new Promise<undefined>((resolve) => {
    cancel = afterListening(ms, () => resolve(undefined));
  });
  try {
    return await Promise.race([promise, late]);
  } finally {
    cancel();
  }
}
