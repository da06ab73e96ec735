/** A command for the model. `plan` has the shape of a scenario's `model` block, and the receiver validates it. */
export type Command = { command: 'arm' } | { command: 'disarm' } | { command: 'configure'; plan: unknown };

export type Reply = { accepted: true } | { accepted: false; reason: string };

/** What the model and the bench publish. Each value is sent as JSON. */
export type Channel = 'state' | 'telemetry' | 'verdicts';

/** The messaging around one model: the model's own client, and the operator's that the bench commands it with. */
export interface Bus {
  /** Names the one receiver of commands that are well-formed, fresh and new. Its answer goes back to the sender. */
  onCommand(handle: (command: Command) => Reply): void;
  /** Sends a command as the operator, and resolves with the model's answer, or a refusal if the broker is down. */
  send(command: Command): Promise<Reply>;
  /** Never blocks or throws. While the broker is down only the newest state and verdicts are kept. */
  publish(channel: Channel, payload: object): void;
  /** Resolves when nothing published is still in flight. */
  settle(): Promise<void>;
  /** The `broker-down` fault. Resolves when the clients have lost the broker, or have it back. */
  setReachable(reachable: boolean): Promise<void>;
  close(): Promise<void>;
}
