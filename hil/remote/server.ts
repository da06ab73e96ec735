import type { BrokerAddress } from '../../brokers/address.ts';
import { Connection, type Message } from '../../brokers/connection.ts';
import type { BrokerError } from '../../brokers/errors.ts';
import { Presence } from '../../brokers/presence.ts';
import { benchRoot } from '../../brokers/topics.ts';
import { causeOf } from '../errors.ts';
import type { ScenarioResult } from '../result.ts';
import type { Scenario } from '../scenario/scenario.ts';
import { type Answer, answerTopic, decodeRequest, encode, FORMAT, OUTAGE_MS, requestTopic } from './protocol.ts';
import { BenchQueue, type Client, type Job } from './queue.ts';
import { scenarioFromWire } from './wire-scenario.ts';
import { printable } from './wire-text.ts';

export interface BenchOffer {
  address: BrokerAddress;
  name: string;
  /** Runs a scenario beside the board. It ends soon after `signal` aborts, with the transmitter off. */
  run(scenario: Scenario, job: Pick<Job, 'signal' | 'onProgress'>): Promise<ScenarioResult>;
  log(line: string): void;
  /** An older bench of the same name has turned up. This one takes no more requests, and should be closed. */
  onLost(error: BrokerError): void;
}

export interface OfferedBench {
  /** Stops the run in progress, tells every client, and gives up the name. */
  close(): Promise<void>;
}

const TICK_MS = 500;

/** Offers a board under a name, or throws BrokerError. */
export async function offerBench(offer: BenchOffer): Promise<OfferedBench> {
  const root = benchRoot(offer.name);
  const presence = new Presence(`${root}/status`, `a bench named "${offer.name}"`);
  const connection = new Connection(offer.address, {
    topics: [presence.topic, requestTopic(root, '+')],
    will: presence.will,
  });
  const log = (line: string): void => offer.log(printable(line).replaceAll('\n', ' '));
  const tell = ({ user, run }: Client, answer: Answer): void =>
    connection.publish(answerTopic(root, user, run), encode(run, answer));
  const queue = new BenchQueue({ run: (job) => runJob(job, offer, log), tell });

  const hear = ({ topic, payload, retained }: Message): void => {
    const heard = topic === presence.topic || retained ? undefined : decodeRequest(payload);
    if (!heard) return;
    const client = { user: topic.slice(requestTopic(root, '').length), run: heard.run };
    if (heard.request) queue.hear(client, heard.request);
    else tell(client, { type: 'refused', reason: `it reads format ${FORMAT}: do both run the same txbench?` });
  };

  try {
    await presence.claim(connection, (error) => {
      connection.off('message', hear);
      offer.onLost(error);
    });
  } catch (error) {
    await connection.close();
    throw error;
  }
  connection
    .on('message', hear)
    .on('denied', (error) => log(error.message))
    .on('down', () => log('lost the broker'))
    .on('up', () => log('the broker is back'));

  // Ticks, not the wall clock: while this process is busy or has no broker, a client's silence proves nothing.
  let outageMs = 0;
  const timer = setInterval(() => {
    outageMs = connection.up ? 0 : outageMs + TICK_MS;
    if (connection.up) queue.age(TICK_MS);
    else if (outageMs >= OUTAGE_MS) queue.dismissAll(`it had no broker for ${OUTAGE_MS / 1000} s`);
  }, TICK_MS);

  return {
    async close(): Promise<void> {
      clearInterval(timer);
      await queue.close();
      presence.release(connection);
      connection.removeAllListeners('down');
      await connection.close();
    },
  };
}

async function runJob(job: Job, offer: BenchOffer, log: (line: string) => void): Promise<ScenarioResult> {
  const { user } = job.client;
  try {
    const scenario = scenarioFromWire(job.scenario, 'the scenario');
    log(`${user}: running "${scenario.name}"`);
    const result = await offer.run(scenario, job);
    log(`${user}: "${scenario.name}" ${job.signal.aborted ? `stopped: ${job.signal.reason}` : result.outcome}`);
    return result;
  } catch (error) {
    log(`${user}: refused: ${causeOf(error)}`);
    throw error;
  }
}
