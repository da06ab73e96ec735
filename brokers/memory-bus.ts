import { type BenchCommand, BROKER_DOWN, type Bus, type Command, type Reply } from './bus.ts';
import { Receivers } from './commands.ts';

/** A bus that answers as the MQTT one does, with no sockets. Nobody outside can hear it, so it publishes nothing. */
export function openMemoryBus(): Bus {
  const receivers = new Receivers();
  let reachable = true;
  let closed = false;
  return {
    onCommand(handle: (command: Command) => Reply): void {
      receivers.model = handle;
    },
    onBenchCommand(handle: (command: BenchCommand) => Reply): void {
      receivers.bench = handle;
    },
    async send(command: Command): Promise<Reply> {
      if (!reachable || closed) return BROKER_DOWN;
      // As over a broker, the receiver runs after the sender's own code, and gets only what JSON can carry.
      const body: Record<string, unknown> = JSON.parse(JSON.stringify(command));
      await Promise.resolve();
      return receivers.deliver('command', body);
    },
    publish(): void {},
    async settle(): Promise<void> {},
    async setReachable(now: boolean): Promise<void> {
      reachable = now;
    },
    async close(): Promise<void> {
      closed = true;
    },
  };
}
