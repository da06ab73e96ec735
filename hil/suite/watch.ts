import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { readDocument } from '../scenario/document.ts';
import { mapPaths } from '../scenario/paths.ts';

/** Polling sees a file that an editor or a linker replaces, on every platform and on network drives. */
const POLL_MS = 200;

function stampOf(file: string): string {
  try {
    const { mtimeMs, ctimeMs, size } = statSync(file);
    return `${mtimeMs} ${ctimeMs} ${size}`;
  } catch {
    return 'missing';
  }
}

/** The files that a scenario names, whether or not they are there yet and whether or not it is valid. */
function inputsOf(file: string): string[] {
  const inputs: string[] = [];
  try {
    mapPaths(readDocument(file).data, (path) => {
      inputs.push(resolve(dirname(file), path.replaceAll('\\', '/')));
      return path;
    });
  } catch {
    // Its run reports what is wrong with it, and mending it is a change to the file itself.
  }
  return inputs;
}

/** Notices which scenarios are new or changed, by themselves or by an image, capture, trace or module that they name. */
export class Watcher {
  private readonly inputs = new Map<string, { stamp: string; files: string[] }>();
  private seen: Map<string, string>;

  /** What is there now counts as seen. */
  constructor(private readonly list: () => string[]) {
    this.seen = this.look();
  }

  /** Waits for a change, and then until the files have stopped changing. Returns nothing once `signal` aborts. */
  async next(signal: AbortSignal): Promise<{ all: string[]; changed: string[] } | undefined> {
    for (let previous = this.seen; ; ) {
      await sleep(POLL_MS);
      if (signal.aborted) return undefined;
      const now = this.look();
      const differing = (from: Map<string, string>): string[] =>
        [...now.keys()].filter((file) => now.get(file) !== from.get(file));
      const changed = differing(this.seen);
      if (changed.length > 0 && differing(previous).length === 0) {
        this.seen = now;
        return { all: [...now.keys()], changed };
      }
      previous = now;
    }
  }

  private look(): Map<string, string> {
    return new Map(this.list().map((file) => [file, this.stampWithInputs(file)]));
  }

  private stampWithInputs(file: string): string {
    const stamp = stampOf(file);
    const known = this.inputs.get(file);
    const files = known?.stamp === stamp ? known.files : inputsOf(file);
    this.inputs.set(file, { stamp, files });
    return [stamp, ...files.map(stampOf)].join(',');
  }
}
