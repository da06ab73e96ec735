import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';

/** Any smaller, and short-lived garbage is promoted to the old generation, which costs more than it saves. */
const ENOUGH_BYTES = 15e6;

const LOOK_EVERY_MS = 50;

/**
 * V8 doubles its young generation for as long as a program keeps allocating, so a long run would end up larger than a
 * short one with no more data. This stops it at a size that costs no speed.
 */
export function capYoungGeneration(): void {
  const timer = setInterval(() => {
    const young = getHeapSpaceStatistics().find((space) => space.space_name === 'new_space');
    if (!young || young.space_size < ENOUGH_BYTES) return;
    setFlagsFromString('--semi-space-growth-factor=1');
    clearInterval(timer);
  }, LOOK_EVERY_MS).unref();
}
