import { existsSync } from 'node:fs';
import type { Bus } from '../../brokers/bus.ts';
import { InputError } from '../errors.ts';
import type { ScenarioResult } from '../result.ts';
import type { Scenario } from '../scenario/scenario.ts';
import { suggest } from '../scenario/suggest.ts';
import { conclude } from './outcome.ts';
import type { OpenRig } from './rig.ts';
import { type RunOptions, runScenario } from './run.ts';
import { simulatedRig } from './simulated.ts';

/** Where scenarios run, as the command line gives it. `board` and `broker` may hold a password: never print them. */
export interface BenchChoice {
  /** `emulated`, `virtual`, a serial port or `mqtt://HOST/BENCH`. */
  board: string;
  broker?: string | undefined;
  allowUnleased?: boolean | undefined;
}

export function boardKind(board: string): 'emulated' | 'virtual' | 'serial' | 'remote' {
  if (board === 'emulated' || board === 'virtual') return board;
  if (/^mqtts?:/i.test(board)) return 'remote';
  if (/:\/\/|:.*@/.test(board))
    throw new InputError('--board: the URL of a remote bench starts with mqtt:// or mqtts://');
  if (/[\\/]|^COM\d+$/i.test(board) || existsSync(board)) return 'serial';
  throw new InputError(
    `--board: "${board}" is neither a port nor mqtt://HOST/BENCH: ${suggest(board, ['emulated', 'virtual'])}`,
  );
}

/** The rig for a board on this machine. */
export async function localRig({ board, allowUnleased = false }: BenchChoice): Promise<OpenRig> {
  const kind = boardKind(board);
  if (kind === 'remote')
    throw new InputError('--board: this command needs a board on this machine, not a remote bench');
  if (kind !== 'serial') return simulatedRig(kind);
  return (await import('../boards/serial/index.ts')).serialRig(board, { allowUnleased });
}

/** Runs a scenario wherever `choice` says. A remote bench sends back results only, so probes hear nothing there. */
export async function runOn(
  scenario: Scenario,
  choice: BenchChoice,
  extras: Pick<RunOptions, 'probes' | 'signal'> & { onProgress?(text: string): void } = {},
): Promise<ScenarioResult> {
  if (boardKind(choice.board) === 'remote') {
    const { runRemote } = await import('../remote/client.ts');
    return runRemote(scenario, choice.board, extras).catch((mishap: Error) =>
      conclude(
        scenario,
        'a remote bench',
        scenario.corners.map((conditions) => ({ conditions, report: undefined, mishap })),
      ),
    );
  }
  const openBus = async (): Promise<Bus> =>
    (await import('../../brokers/mqtt-bus.ts')).openMqttBus({ url: choice.broker });
  const alwaysPublish = choice.broker !== undefined;
  return runScenario(scenario, {
    ...extras,
    board: choice.board,
    openRig: await localRig(choice),
    openBus,
    alwaysPublish,
  });
}
