import type { Bus, Command } from '../../brokers/bus.ts';
import type { Scenario, TimelineEvent } from '../scenario/scenario.ts';

/** The command that a timeline event sends, if it is of that kind. */
export function commandOf(event: TimelineEvent): Command | undefined {
  if (event.kind === 'command') return { command: event.command };
  return event.kind === 'configure' ? { command: 'configure', plan: event.plan } : undefined;
}

/** A timeline that disarms at time zero is never armed before it, so that nothing slips out in between. */
export function startsArmed({ scenario, armed = true }: { scenario: Scenario; armed?: boolean }): boolean {
  return (
    armed &&
    !scenario.timeline.some((event) => event.atNs === 0 && event.kind === 'command' && event.command === 'disarm')
  );
}

/** Sends a command through the broker, notes a refusal, and says whether it was accepted. */
export async function order(bus: Bus, command: Command, note: (text: string) => void): Promise<boolean> {
  const reply = await bus.send(command);
  if (!reply.accepted) note(`${command.command} was refused: ${reply.reason}`);
  return reply.accepted;
}
