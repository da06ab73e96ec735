import { basename } from 'node:path';
import type { Scenario } from '../scenario/scenario.ts';

/** What is under test and on what, as a result names it. */
export function describeSubject({ subject, system, board: settings }: Scenario, board: string): string {
  const simulated = board === 'emulated' || board === 'virtual';
  const model = `${settings.kind === 'uno' ? 'Uno' : 'Pro Mini'}${settings.clockHz === 16e6 ? '' : ` at ${settings.clockHz / 1e6} MHz`}`;
  switch (subject.kind) {
    case 'model': {
      const controller = subject.module ? basename(subject.module) : `the ${system.toUpperCase()} model`;
      return `${controller} on ${simulated ? `the ${board} ${model}` : board}`;
    }
    case 'firmware':
      return `${basename(subject.file)} on ${simulated ? `the emulated ${model}` : board}`;
    case 'capture':
      return `the capture ${basename(subject.capture.file)}`;
    case 'traces':
      return "an instrument's traces";
  }
}
