import { randomUUID } from 'node:crypto';
import { parseUrl } from '../../brokers/address.ts';
import { Connection } from '../../brokers/connection.ts';
import { BrokerError } from '../../brokers/errors.ts';
import { parseStatus } from '../../brokers/presence.ts';
import { benchRoot } from '../../brokers/topics.ts';
import { BenchError, InputError } from '../errors.ts';
import { MEBIBYTE } from '../files/read.ts';
import type { ScenarioResult } from '../result.ts';
import type { Scenario } from '../scenario/scenario.ts';
import {
  answerTopic,
  decodeAnswer,
  encode,
  MAX_MESSAGE_BYTES,
  POLL_MS,
  type Request,
  requestTopic,
} from './protocol.ts';
import { Visit } from './visit.ts';
import { resultFromWire } from './wire-result.ts';
import { scenarioFromWire } from './wire-scenario.ts';

export interface RemoteOptions {
  /** Stops the run on the bench. What it had shown by then comes back as a result, if it had started. */
  signal?: AbortSignal | undefined;
  onProgress?(text: string): void;
}

/** Room for what a message holds besides its scenario. */
const ENVELOPE_BYTES = 1024;

/**
 * Runs a scenario on the bench at `mqtt://HOST/BENCH`, after whoever came first.
 * Throws InputError for a scenario that cannot travel, and BenchError or BrokerError when no result comes back.
 */
export async function runRemote(
  scenario: Scenario,
  boardUrl: string,
  options: RemoteOptions = {},
): Promise<ScenarioResult> {
  const { address, path: name } = parseUrl(boardUrl);
  if (name === '') throw new BrokerError(`the board's URL needs the bench's name: write ${address.url}/BENCH`);
  const root = benchRoot(name);
  const where = `${address.url}/${name}`;
  const data = dataOf(scenario);
  const user = address.user?.replace(/[/+#]/g, '_') ?? 'anonymous';
  const run = randomUUID();

  const statusTopic = `${root}/status`;
  const connection = new Connection(address, { topics: [statusTopic, answerTopic(root, user, run)] });
  const say = (request: Request): void => connection.publish(requestTopic(root, user), encode(run, request));
  const visit = new Visit({ where, scenario: data, say, onProgress: (text) => options.onProgress?.(text) });
  connection
    .on('up', () => visit.ask())
    .on('denied', (error) => visit.fail(error))
    .on('message', ({ topic, payload }) => {
      if (topic === statusTopic) visit.hearStatus(parseStatus(payload)?.online ?? false);
      else visit.hear(decodeAnswer(payload));
    });
  const stop = (): void => visit.stop();
  let opened = false;
  const timer = setInterval(() => opened && visit.tick(connection.up), POLL_MS);
  try {
    if (options.signal?.aborted) throw new BenchError('interrupted');
    options.signal?.addEventListener('abort', stop);
    const opening = connection.open().then(() => {
      opened = true;
    });
    const [, result] = await Promise.all([opening, visit.result]);
    return resultFromWire(result, scenario, where);
  } finally {
    clearInterval(timer);
    options.signal?.removeEventListener('abort', stop);
    say({ type: 'leave' });
    await connection.close();
  }
}

/** What travels: the scenario as written, under its name, and without its path. */
function dataOf({ source, name, file }: Scenario): object {
  const data = { ...source, name };
  // The bench would refuse a file or a module too, but only after the wait, and having been told its path.
  scenarioFromWire(data, file);
  if (Buffer.byteLength(JSON.stringify(data)) > MAX_MESSAGE_BYTES - ENVELOPE_BYTES) {
    throw new InputError(`a remote bench takes at most ${MAX_MESSAGE_BYTES / MEBIBYTE} MiB of JSON`, { file });
  }
  return data;
}
