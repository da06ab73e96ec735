import type { BenchCommand, Command, Reply } from './bus.ts';
import { isRecord } from './json.ts';

/** The last level of the topic that a command goes to: the model's, or that of the bench around it. */
export const COMMAND_TOPICS = ['command', 'bench-command'] as const;
export type CommandTopic = (typeof COMMAND_TOPICS)[number];

export function refuse(reason: string): Reply {
  return { accepted: false, reason };
}

/** Checks the form of a command, and hands it to whoever has asked for its kind. */
export class Receivers {
  model: ((command: Command) => Reply) | undefined;
  bench: ((command: BenchCommand) => Reply) | undefined;

  /** `body` is the payload without its id and expiry. */
  deliver(topic: CommandTopic, body: Record<string, unknown>): Reply {
    const { command } = body;
    if (typeof command !== 'string') return refuse('malformed: "command" must be text that names the command');
    if (topic === 'bench-command') {
      return this.bench?.({ ...body, command }) ?? refuse('this run takes no bench commands');
    }
    const parsed = modelCommand(command, body);
    if (typeof parsed === 'string') return refuse(`malformed: ${parsed}`);
    return this.model?.(parsed) ?? refuse('the model is not running yet');
  }
}

/** The command, or what is wrong with it. */
function modelCommand(command: string, body: Record<string, unknown>): Command | string {
  if (command !== 'arm' && command !== 'disarm' && command !== 'configure') {
    return `the model knows "arm", "disarm" and "configure", not ${quoted(command)}`;
  }
  const stray = Object.keys(body).find((key) => key !== 'command' && !(key === 'plan' && command === 'configure'));
  if (stray !== undefined) return `"${command}" takes no ${quoted(stray)}`;
  if (command !== 'configure') return { command };
  return isRecord(body.plan) ? { command, plan: body.plan } : '"configure" needs a "plan", which is a JSON object';
}

function quoted(text: string): string {
  return JSON.stringify(text.slice(0, 40));
}
