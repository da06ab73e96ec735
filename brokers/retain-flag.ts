import type { Connection, Message } from './connection.ts';

/**
 * An MQTT 3.1.1 broker clears the retain flag for a client that is already subscribed. Subscribing again makes it
 * replay what it retains, which shows whether a message was published with the flag. Returns a listener that passes
 * messages on to `hear` in order, with their true flag.
 */
export function withTrueRetainFlag(
  connection: Connection,
  hear: (message: Message) => void,
): (message: Message) => void {
  const unsure: Message[] = [];
  /** There while the broker is being asked. */
  let replays: Message[] | undefined;

  const ask = async (): Promise<void> => {
    while (unsure.length > 0) {
      const batch = unsure.splice(0);
      const heard: Message[] = [];
      replays = heard;
      const answered = await connection.replayRetained([...new Set(batch.map(({ topic }) => topic))]);
      replays = undefined;
      if (!answered) continue;
      for (const message of batch) {
        const retained = heard.some(({ topic, payload }) => topic === message.topic && payload.equals(message.payload));
        hear({ ...message, retained });
      }
    }
  };

  return (message: Message): void => {
    if (message.retained && replays) replays.push(message);
    else if (message.retained || !connection.hidesRetainFlag) hear(message);
    else {
      unsure.push(message);
      if (!replays) void ask();
    }
  };
}
