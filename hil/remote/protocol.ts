import * as z from 'zod';
import { parseRecord } from '../../brokers/json.ts';
import { MEBIBYTE } from '../files/read.ts';
import { wireText } from './wire-text.ts';

/*
 * A client asks after its run once a second, and the bench answers with all that it knows of it. Either message can
 * be lost or repeated without harm, so nothing rests on what a broker keeps over a restart.
 */

export const FORMAT = 1;
export const POLL_MS = 1000;
/** How long either side may be silent, while the other has the broker, before it counts as dead. */
export const SILENCE_MS = 10_000;
/** How long the broker may be away before both sides give a run up. */
export const OUTAGE_MS = 60_000;
export const MAX_MESSAGE_BYTES = 8 * MEBIBYTE;

/** Topics hold the client's user name, so that a broker's access rules can keep users apart. */
export function requestTopic(root: string, user: string): string {
  return `${root}/request/${user}`;
}

export function answerTopic(root: string, user: string, run: string): string {
  return `${root}/answer/${user}/${run}`;
}

const ticket = z.string().max(64);

const request = z.discriminatedUnion('type', [
  /** Joins the queue, or stays in it. */
  z.object({ type: z.literal('poll') }),
  /** Takes up the turn that `ticket` stands for. A ticket starts one run, once. */
  z.object({ type: z.literal('submit'), ticket, scenario: z.unknown() }),
  /** Ends the run early, and asks for what it has shown so far. */
  z.object({ type: z.literal('stop') }),
  /** The client needs nothing more. */
  z.object({ type: z.literal('leave') }),
]);

const answer = z.discriminatedUnion('type', [
  z.object({ type: z.literal('waiting'), ahead: z.int().positive() }),
  z.object({ type: z.literal('turn'), ticket }),
  z.object({ type: z.literal('running'), ticket, progress: wireText }),
  z.object({ type: z.literal('done'), ticket, result: z.unknown() }),
  z.object({ type: z.literal('refused'), reason: wireText }),
]);

export type Request = z.output<typeof request>;
export type Answer = z.output<typeof answer>;

export function encode(run: string, message: Request | Answer): string {
  return JSON.stringify({ format: FORMAT, run, ...message });
}

/** Nothing, if the payload does not even say whom to answer; no `request`, if the rest makes no sense. */
export function decodeRequest(payload: Uint8Array): { run: string; request: Request | undefined } | undefined {
  const record = recordIn(payload);
  if (typeof record?.run !== 'string' || !/^[\w-]{1,64}$/.test(record.run)) return undefined;
  return { run: record.run, request: record.format === FORMAT ? request.safeParse(record).data : undefined };
}

export function decodeAnswer(payload: Uint8Array): Answer | undefined {
  const record = recordIn(payload);
  return record?.format === FORMAT ? answer.safeParse(record).data : undefined;
}

function recordIn(payload: Uint8Array): Record<string, unknown> | undefined {
  return payload.length > MAX_MESSAGE_BYTES ? undefined : parseRecord(payload);
}
