import { setImmediate as nextTurn } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { SILENCE_MS } from '../../../hil/remote/protocol.ts';
import { BenchQueue, MAX_WAITING } from '../../../hil/remote/queue.ts';

function queueWithRuns() {
  const runs = [];
  const told = {};
  const queue = new BenchQueue({
    run: (job) => new Promise((finish, fail) => runs.push({ ...job, finish, fail })),
    tell: ({ run }, answer) => {
      told[run] = answer;
    },
  });
  const say = async (run, request, user = 'ci') => {
    queue.hear({ user, run }, typeof request === 'string' ? { type: request } : request);
    await nextTurn();
    return told[run];
  };
  const start = async (run) => {
    const submit = { type: 'submit', ticket: (await say(run, 'poll')).ticket, scenario: run };
    await say(run, submit);
    return submit;
  };
  const end = async (index, result = { outcome: 'passed' }) => {
    runs[index].finish(result);
    await nextTurn();
  };
  return { queue, runs, told, say, start, end };
}

describe("a bench's queue", () => {
  it('gives turns in the order of arrival', async () => {
    const { say, start, end, told } = queueWithRuns();
    await start('a');
    for (const run of ['b', 'c', 'd', 'c', 'b']) await say(run, 'poll');
    expect([told.b.ahead, told.c.ahead, told.d.ahead]).toEqual([1, 2, 3]);
    await say('b', 'leave');
    await end(0);
    expect([told.a.type, told.c.type]).toEqual(['done', 'turn']);
    expect(await say('d', 'poll')).toEqual({ type: 'waiting', ahead: 1 });
  });

  it('runs a scenario once however often it comes, and keeps the result until its client leaves', async () => {
    const { say, start, end, runs } = queueWithRuns();
    const submit = await start('a');
    expect((await say('a', submit)).type).toBe('running');
    await end(0);
    expect(await say('a', submit)).toEqual({ type: 'done', ticket: submit.ticket, result: { outcome: 'passed' } });
    await say('a', 'leave');
    expect((await say('a', submit)).type).toBe('refused');
    await say('a', 'poll');
    expect((await say('a', submit)).ticket).not.toBe(submit.ticket);
    expect(runs).toHaveLength(1);
  });

  it("stops a silent client's run, and frees the bench only when that has ended", async () => {
    const { queue, say, start, end, runs, told } = queueWithRuns();
    await start('a');
    queue.age(SILENCE_MS - 1);
    expect(runs[0].signal.aborted).toBe(false);
    await say('b', 'poll');
    queue.age(1);
    expect(runs[0].signal.aborted).toBe(true);
    expect((await say('b', 'poll')).type).toBe('waiting');
    await end(0, { outcome: 'error', problems: [] });
    expect(told.b.type).toBe('turn');
    expect((await say('a', 'poll')).result.problems).toEqual([
      'the bench stopped the run: its client was silent for 10 s, so its hold expired',
    ]);
  });

  it('lets a live client run for as long as it takes', async () => {
    const { queue, say, start, runs } = queueWithRuns();
    await start('a');
    for (let round = 0; round < 5; round++) {
      queue.age(SILENCE_MS - 1);
      await say('a', 'poll');
    }
    expect(runs[0].signal.aborted).toBe(false);
  });

  it('passes over a client that asks and asks, but never takes its turn', async () => {
    const { queue, say, told } = queueWithRuns();
    for (let half = 0; half < 2; half++) {
      await say('a', 'poll');
      await say('b', 'poll');
      queue.age(SILENCE_MS / 2);
    }
    expect(told.b.type).toBe('turn');
  });

  it("lets no user stop another's run", async () => {
    const { say, start, runs } = queueWithRuns();
    await start('a');
    await say('a', 'stop', 'engineer');
    await say('a', 'leave', 'engineer');
    expect(runs[0].signal.aborted).toBe(false);
  });

  it('goes on after a run that throws', async () => {
    const { say, start, runs } = queueWithRuns();
    await start('a');
    runs[0].fail(new Error('unplugged'));
    expect((await say('b', 'poll')).type).toBe('turn');
    expect(await say('a', 'poll')).toEqual({ type: 'refused', reason: 'unplugged' });
  });

  it('has an end', async () => {
    const { say } = queueWithRuns();
    for (let run = 0; run <= MAX_WAITING; run++) await say(run, 'poll');
    expect((await say('late', 'poll')).reason).toBe('256 runs are waiting already');
  });

  it('never has two runs on the board, nor two for one ticket, whatever is said to it', async () => {
    const step = fc.tuple(
      fc.constantFrom('a', 'b', 'c'),
      fc.constantFrom('poll', 'poll', 'submit', 'submit', 'replay', 'stop', 'leave', 'age', 'end'),
    );
    let total = 0;
    const property = fc.asyncProperty(fc.array(step, { minLength: 30, maxLength: 60 }), async (steps) => {
      const { queue, say, end, runs, told } = queueWithRuns();
      const first = {};
      let ended = 0;
      for (const [run, what] of steps) {
        first[run] ??= told[run]?.ticket;
        const ticket = what === 'replay' ? first[run] : told[run]?.ticket;
        if (what === 'age') queue.age(SILENCE_MS / 2);
        else if (what === 'submit' || what === 'replay') await say(run, { type: 'submit', ticket, scenario: ticket });
        else if (what !== 'end') await say(run, what);
        else if (runs[ended]) await end(ended++);
        expect(runs.length - ended).toBeLessThanOrEqual(1);
      }
      expect(new Set(runs.map(({ scenario }) => scenario)).size).toBe(runs.length);
      total += runs.length;
    });
    await fc.assert(property, { seed: 5 });
    expect(total).toBeGreaterThan(50);
  });
});
