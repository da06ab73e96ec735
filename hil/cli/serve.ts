import { type BrokerAddress, parseBrokerUrl } from '../../brokers/address.ts';
import { startEmbeddedBroker } from '../../brokers/embedded.ts';
import { openMqttBus } from '../../brokers/mqtt-bus.ts';
import { runScenario } from '../bench/run.ts';
import { type BenchChoice, boardKind, localRig } from '../bench/select.ts';
import { InputError } from '../errors.ts';
import { progressProbe } from '../remote/progress.ts';
import { type BenchOffer, offerBench } from '../remote/server.ts';

export interface ServeOptions extends BenchChoice {
  name: string;
  /** For the embedded broker, which is started when there is no `broker`. */
  port?: number | undefined;
  signal: AbortSignal;
}

const MQTT_PORT = 1883;

/** `txbench serve`. Offers the board until `signal` aborts, and returns the exit status. */
export async function serve(options: ServeOptions): Promise<number> {
  const { board, broker, port } = options;
  if (broker !== undefined && port !== undefined) {
    throw new InputError("--port is the embedded broker's: with --broker, the port goes in the URL");
  }
  const openRig = await localRig(options);
  if (boardKind(board) === 'serial') await tryPort(board);
  const run: BenchOffer['run'] = (scenario, { signal, onProgress }) =>
    runScenario(scenario, {
      board,
      openRig,
      signal,
      // Always a broker of the run's own: the control loop stays beside the board, whatever the network does.
      openBus: () => openMqttBus(),
      probes: (_, corner) => [progressProbe(scenario, corner, onProgress)],
    });

  if (broker !== undefined) return serveAt(parseBrokerUrl(broker), run, options);
  const embedded = await startEmbeddedBroker(port ?? MQTT_PORT);
  try {
    return await serveAt(embedded.address, run, options);
  } finally {
    await embedded.close();
  }
}

/** A mistyped port should show here and now, not in somebody's CI run tomorrow. */
async function tryPort(path: string): Promise<void> {
  const [{ Port }, { Watch }] = await Promise.all([
    import('../boards/serial/port.ts'),
    import('../boards/serial/watch.ts'),
  ]);
  const watch = new Watch(undefined);
  const port = await Port.open(path, watch).finally(() => watch.close());
  await port.close();
}

async function serveAt(
  address: BrokerAddress,
  run: BenchOffer['run'],
  { name, board, signal }: ServeOptions,
): Promise<number> {
  let end: (error?: Error) => void = () => {};
  const ended = new Promise<Error | undefined>((resolve) => {
    end = resolve;
  });
  signal.addEventListener('abort', () => end(), { once: true });
  if (signal.aborted) return 0;
  const log = (line: string): void => console.log(`${new Date().toISOString().slice(0, 19)}Z ${line}`);
  const bench = await offerBench({ address, name, run, log, onLost: end });
  console.log(`Offering ${board} as --board ${address.url}/${name}. Ctrl-C stops.`);
  const error = await ended;
  await bench.close();
  if (error) throw error;
  return 0;
}
