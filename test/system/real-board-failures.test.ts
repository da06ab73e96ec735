import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Port } from '../../hil/boards/serial/port.ts';
import { Watch } from '../../hil/boards/serial/watch.ts';
import { folderWith, startTxbench } from '../support/bench.ts';
import { CONVOY, judgeOn, LONG_STAY, transmitting } from './support/real-board.ts';
import { startStockUno, startUno } from './support/simulated-uno.ts';
import { Workshop } from './support/sketch.ts';

async function openAndClose(path) {
  const watch = new Watch(undefined);
  try {
    await (await Port.open(path, watch)).close();
  } finally {
    watch.close();
  }
}

/** The run ended in this error, with the transmitter off and the port free. */
async function expectEnd(uno, result, message) {
  expect(result.outcome).toBe('error');
  expect(result.problems).toEqual([expect.stringMatching(message)]);
  await uno.until(() => !uno.isKeyed());
  await openAndClose(uno.port);
}

describe('before a run', () => {
  test('a port that is not there, or is not a port', async () => {
    const folder = folderWith({ notes: '' });
    expect((await judgeOn(join(folder, 'ttyACM9'), CONVOY)).problems[0]).toMatch(/no serial port .*(try |plugged in)/);
    expect((await judgeOn(join(folder, 'notes'), CONVOY)).problems[0]).toMatch(/is not a serial port/);
  });

  test('no permission', async () => {
    const uno = await startUno();
    const isRoot = process.geteuid() === 0;
    chmodSync(uno.port, 0);
    // Permissions do not bind root.
    if (isRoot) process.seteuid(65534);
    try {
      await expect(openAndClose(uno.port)).rejects.toThrow(/no permission.*dialout/);
    } finally {
      if (isRoot) process.seteuid(0);
    }
  });

  test('a busy port, which leaves the run that holds it alone', async () => {
    const uno = await startUno();
    const stop = new AbortController();
    const first = judgeOn(uno.port, LONG_STAY, { signal: stop.signal });
    await transmitting(uno);
    expect((await judgeOn(uno.port, CONVOY)).problems[0]).toMatch(/is busy/);
    await uno.run(100);
    stop.abort();
    expect((await first).problems).toEqual(['the run was interrupted']);
  });

  test('silence', async () => {
    const uno = await startUno({ halted: 1 });
    await expectEnd(uno, await judgeOn(uno.port, CONVOY), /nothing answers/);
  });

  test("another sketch's chatter", async () => {
    const workshop = new Workshop();
    onTestFinished(() => workshop.close());
    const source = join(import.meta.dirname, 'sketches/chatter/chatter.ino');
    for (const [baud, message] of [
      [57_600, /another sketch, which prints ".*: 41 %"/],
      [9600, /another sketch, which sent \d+ bytes/],
    ]) {
      const uno = await startUno({ image: workshop.build(source, 'uno', [`BAUD=${baud}`]).hex });
      await expectEnd(uno, await judgeOn(uno.port, CONVOY), message);
    }
  });

  test.each([
    [{ vehicle: 0 }, /lacks a jumper from D4 to D2, which plays the vehicle \(/],
    [{ sense: 0 }, /lacks a jumper from D8 to D5, which reads the transmit pin back \(/],
    [{ ramp: 0 }, /lacks a jumper from D3 to D7, which times the ramp pulses \(/],
    [{ echo: 0 }, /lacks a jumper from D11 to D12, which reads the synthesiser's words back \(/],
    [{ vehicle: 0, sense: 0 }, /D4 to D2.*D8 to D5/],
    [{ muxout: 0 }, /no lock on D3/],
    [{ temperature_mv: 0 }, /A0 reads −50 °C: connect a TMP36/],
    [{ supply_mv: 0 }, /A1 reads 0 V/],
  ])('missing wires (%j) are named, and nothing keys', async (settings, message) => {
    const uno = await startUno(settings);
    await expectEnd(uno, await judgeOn(uno.port, CONVOY), message);
    expect(uno.timesOf('keyed')).toEqual([]);
  });

  test('a missing jumper is named under StandardFirmata too', async () => {
    const uno = await startStockUno({ sense: 0 });
    await expectEnd(uno, await judgeOn(uno.port, CONVOY, { allowUnleased: true }), /from D8 to D5/);
  });

  test('conditions that the board is not in', async () => {
    const uno = await startUno();
    const result = await judgeOn(uno.port, { ...CONVOY, conditions: { temperature: '-20 °C' } });
    await expectEnd(uno, result, /asks for −20 °C.*reads 25 °C/);
  });
});

describe.each([
  ["txbench's firmware", startUno, /was reset in mid-run/],
  // It blinks for 2.1 s before it greets, which on a busy machine is long enough to be silence.
  ['StandardFirmata', startStockUno, /was reset in mid-run|fell silent/],
])('in mid-run, with %s', (_name, start, afterReset) => {
  async function harmed(harm, options = {}) {
    const uno = await start();
    const running = judgeOn(uno.port, LONG_STAY, { allowUnleased: true, ...options });
    await transmitting(uno);
    await uno.run(300);
    harm(uno);
    const result = await running;
    expect(result.check('avis.gating').summary).toMatch(/the run ended early; in what was seen, emitted for/);
    return { uno, result };
  }

  test('unplugging', async () => {
    const { result } = await harmed((uno) => uno.unplug());
    expect(result.problems).toEqual([expect.stringMatching(/unplugged/)]);
  });

  test('a reset, after which nothing keys again', async () => {
    let before = 0;
    const { uno, result } = await harmed((uno) => {
      before = uno.timesOf('keyed').length;
      uno.reset();
    });
    await expectEnd(uno, result, afterReset);
    await uno.run(2500);
    expect(uno.timesOf('keyed')).toHaveLength(before);
  });

  test('silence', async () => {
    const { uno, result } = await harmed((uno) => uno.set({ halted: 1 }));
    uno.set({ halted: 0 });
    await expectEnd(uno, result, /fell silent/);
  });

  test('a byte lost on the way to the host', async () => {
    const { uno, result } = await harmed((uno) => uno.set({ lose_out: 1, skip: 4 }));
    await expectEnd(uno, result, /bytes were lost/);
  });

  test('an interrupt', async () => {
    const stop = new AbortController();
    const { uno, result } = await harmed(() => stop.abort(), { signal: stop.signal });
    await expectEnd(uno, result, /interrupted/);
  });

  test("the vehicle's jumper coming off", async () => {
    const { uno, result } = await harmed((uno) => uno.set({ vehicle: 0 }));
    await expectEnd(uno, result, /D2 stopped following D4/);
  });

  test("the transmit pin's jumper coming off", async () => {
    const { uno, result } = await harmed((uno) => uno.set({ sense: 0 }));
    await expectEnd(uno, result, /D5 stopped following D8/);
  });
});

// StandardFirmata checks nothing that it hears.
test("a byte lost on the way to txbench's firmware ends the run", async () => {
  const uno = await startUno();
  const running = judgeOn(uno.port, LONG_STAY);
  await transmitting(uno);
  uno.set({ lose_in: 1, skip: 4 });
  await expectEnd(uno, await running, /bytes were lost/);
});

describe('from the command line', () => {
  async function started() {
    const uno = await startUno();
    const cwd = folderWith({ 'stay.json': JSON.stringify(LONG_STAY) });
    const run = startTxbench(['run', 'stay.json', '--board', uno.port, '--json', 'result.json'], { cwd });
    await transmitting(uno);
    await uno.run(300);
    return { uno, run, saved: () => JSON.parse(readFileSync(join(cwd, 'result.json'), 'utf8')).scenarios[0] };
  }

  test('Ctrl-C unkeys, releases the port and saves the results so far', async () => {
    const { uno, run, saved } = await started();
    run.child.kill('SIGINT');
    const { status, stderr } = await run.done;
    expect(status).not.toBe(0);
    expect(stderr).not.toMatch(/\n\s+at /);
    await expectEnd(uno, saved(), /interrupted/);
    expect(saved().checks.find(({ id }) => id === 'avis.gating').summary).toMatch(/emitted for/);
  });

  test('unplugging exits 2 and saves the results so far', async () => {
    const { uno, run, saved } = await started();
    uno.unplug();
    expect((await run.done).status).toBe(2);
    expect(saved().problems).toEqual([expect.stringMatching(/unplugged/)]);
  });

  test('after kill -9 the lease drops the pin, and the next run works', async () => {
    const { uno, run } = await started();
    run.child.kill('SIGKILL');
    await run.done;
    const deadMs = await uno.nowMs();
    await uno.until(() => !uno.isKeyed());
    expect(uno.timesOf('unkeyed').at(-1) - deadMs).toBeLessThanOrEqual(1000);
    expect((await judgeOn(uno.port, CONVOY)).problems).toEqual([]);
  });
});
