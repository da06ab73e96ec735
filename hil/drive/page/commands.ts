import * as z from 'zod';
import type { Reply } from '../../../brokers/bus.ts';
import type { Operator } from '../../../brokers/operator.ts';
import { overlay } from '../../model/host.ts';

/** What the browser's script posts: a form's command, and its fields as they were typed. */
const submission = z.object({
  command: z.enum(['arm', 'disarm', 'configure', 'vehicle', 'save']),
  fields: z.record(z.string().max(64), z.string()),
});

/** Publishes a form as the MQTT command that it stands for, and gives back the answer. */
export function submit(operator: Operator, body: unknown): Promise<Reply> {
  const parsed = submission.safeParse(body);
  if (!parsed.success) return Promise.resolve({ accepted: false, reason: 'malformed: this is no form of the page' });
  const { command, fields } = parsed.data;
  if (command === 'arm' || command === 'disarm') return operator.send({ command });
  const settings = Object.entries(fields)
    .filter(([, text]) => text.trim() !== '')
    .map(([path, text]) => path.split('.').reduceRight<unknown>((value, key) => ({ [key]: value }), scalarOf(text)))
    .reduce(overlay, {}) as Record<string, unknown>;
  return command === 'configure'
    ? operator.send({ command, plan: settings })
    : operator.sendBench({ ...settings, command });
}

/** As a scenario file would read it: a channel is a number, and a quantity is text. */
function scalarOf(text: string): string | number {
  return /^\s*\d+\s*$/.test(text) ? Number(text) : text.trim();
}
