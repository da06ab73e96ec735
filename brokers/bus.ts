/** A command for the model. `plan` has the shape of a scenario's `model` block, and the receiver validates it. */
export type Command = { command: 'arm' } | { command: 'disarm' } | { command: 'configure'; plan: unknown };

/** `result` is what a bench command gives back, such as the text of a saved drive. */
export type Reply = { accepted: true; result?: unknown } | { accepted: false; reason: string };

/** A command for the bench around the model, such as to send a vehicle. The receiver validates all but `command`. */
export interface BenchCommand {
  command: string;
  [key: string]: unknown;
}

/** What the model and the bench publish. Each value is sent as JSON. */
export const CHANNELS = ['state', 'telemetry', 'verdicts', 'live'] as const;
export type Channel = (typeof CHANNELS)[number];

export const BROKER_DOWN: Reply = { accepted: false, reason: 'the broker is down' };

/** The messaging around one model: the model's own client, and the operator's that the bench commands it with. */
export interface Bus {
  /** Names the one receiver of commands that are well-formed, fresh and new. Its answer goes back to the sender. */
  onCommand(handle: (command: Command) => Reply): void;
  /** The same for commands to the bench. */
  onBenchCommand(handle: (command: BenchCommand) => Reply): void;
  /**
   * Sends a command as the operator, and resolves with the model's answer, or a refusal during a `broker-down` fault.
   * Throws what the receiver threw, or BrokerError if a broker that ought to be there stays away.
   */
  send(command: Command): Promise<Reply>;
  /** Never blocks or throws. While the broker is down only the newest state and verdicts are kept. */
  publish(channel: Channel, payload: object): void;
  /** Resolves when nothing published is still in flight. Throws what went wrong meanwhile with nobody to tell. */
  settle(): Promise<void>;
  /** The `broker-down` fault. Resolves when the clients have lost the broker, or have it back. */
  setReachable(reachable: boolean): Promise<void>;
  close(): Promise<void>;
}
