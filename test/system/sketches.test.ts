import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { judge, ROOT } from '../support/bench.ts';
import { BOARDS, Workshop } from './support/sketch.ts';

const TAG = join(ROOT, 'scenarios/uwb/tag/tag.ino');
const READER = join(ROOT, 'test/system/sketches/reader/reader.ino');

const workshop = new Workshop();
afterAll(() => workshop.close());

/** `name.ino:line` for the first line of a sketch that holds `text`. */
function lineOf(sketch, text) {
  const line =
    readFileSync(sketch, 'utf8')
      .split('\n')
      .findIndex((each) => each.includes(text)) + 1;
  return `${sketch.split('/').at(-1)}:${line}`;
}

// After a change to the sketch, running this file with --update renews the image.
it('ships the image that tag.ino builds', async () => {
  await expect(readFileSync(workshop.build(TAG).hex, 'utf8')).toMatchFileSnapshot(TAG.replace(/ino$/, 'hex'));
});

describe.each(['uno', 'pro-mini'] as const)('the DW1000 sketch on the %s', (board) => {
  let image = { elf: '', hex: '' };
  beforeAll(() => {
    image = workshop.build(TAG, board);
  });
  const run = (more = {}) =>
    judge(
      { system: 'uwb', duration: '100 ms', firmware: image.elf, board: BOARDS[board].scenario, ...more },
      { board: 'emulated' },
    );
  const say = (line) => ({ timeline: [{ at: '30 ms', serial: `${line}\n` }] });

  // 156.9 µs at 6 dB above −41.3 dBm/MHz, and the header's 21.5 µs at it.
  const ONE_FRAME_DBM = -41.3 + 10 * Math.log10((156.9 * 10 ** 0.6 + 21.5) / 1000);

  it('reads the chip, prints, and passes with one boosted frame in a window', async () => {
    const result = await run();
    expect([result.outcome, result.serial]).toEqual(['passed', 'device DECA0130\n']);
    expect(result.check('uwb.average').measured).toBeCloseTo(ONE_FRAME_DBM, 1);
  });

  it('gives the same verdicts from its .hex, without the source', async () => {
    const [fromElf, fromHex] = [await run(say('pairs')), await run({ ...say('pairs'), firmware: image.hex })];
    expect(fromHex.checks).toEqual(fromElf.checks.map((check) => ({ ...check, source: undefined })));
  });

  it('fails by 3 dB more with two, and the line that keyed them is named', async () => {
    const { verdict, measured, source } = (await run(say('pairs'))).check('uwb.average');
    expect([verdict, measured]).toEqual(['fail', expect.closeTo(ONE_FRAME_DBM + 3.01, 1)]);
    expect(source).toContain(`sendFrame (${lineOf(TAG, 'write(SYS_CTRL, 0, TXSTRT')})`);
  });

  it('fails on channel 2, and the line that tuned it is named', async () => {
    const { verdict, summary, source } = (await run(say('channel 2'))).check('uwb.band');
    expect([verdict, summary]).toEqual(['fail', expect.stringContaining('Subpart F')]);
    expect(source).toContain(`useChannel2 (${lineOf(TAG, '0x4A480022')})`);
  });

  it('fails as a carrier, and the line that started it is named', async () => {
    const result = await run(say('carrier'));
    expect(result.check('uwb.bandwidth').verdict).toBe('fail');
    expect(result.check('uwb.average').source).toContain(`startCarrier (${lineOf(TAG, 'void startCarrier')})`);
  });

  it('passes with continuous frames a millisecond apart', async () => {
    const result = await run(say('continuous'));
    expect([result.outcome, result.serial]).toEqual(['passed', expect.stringContaining('ok: continuous')]);
    expect(result.check('uwb.average').measured).toBeCloseTo(ONE_FRAME_DBM, 1);
  });

  it('reads a pin and a voltage that the scenario sets', async () => {
    const result = await run({
      timeline: [
        { at: '0 ms', set: { D4: 'high', A0: '0 V' } },
        { at: '20 ms', serial: 'battery\n' },
        { at: '20 ms', expect: { line: 'ok: battery 0', within: '20 ms' } },
        { at: '50 ms', set: { A0: '1.25 V' } },
        { at: '50 ms', serial: 'battery\r\n' },
      ],
      expect: { emits: false },
    });
    expect(result.problems).toEqual([]);
    expect(Number(/battery (\d+)\n$/.exec(result.serial)[1])).toBeGreaterThanOrEqual(255);
  });

  it('meets an expectation by its interrupt, and misses it when IRQ is not wired', async () => {
    const timeline = [{ at: '0 ms', expect: { pin: 'D7', level: 'high', within: '30 ms' } }];
    expect((await run({ timeline })).problems).toEqual([]);
    expect((await run({ timeline, radio: { irq: 'none' } })).problems).toEqual([expect.stringContaining('D7')]);
  });

  it('fails a scenario that expects a line which never comes', async () => {
    const result = await run({ timeline: [{ at: '0 ms', expect: { line: 'device 0', within: '50 ms' } }] });
    expect([result.outcome, result.problems]).toEqual(['failed', [expect.stringContaining('device 0')]]);
  });
});

describe.each([
  ['uno', 'the SPI library'],
  ['uno', 'shiftOut'],
  ['pro-mini', 'the SPI library'],
  ['pro-mini', 'shiftOut'],
] as const)('the ADF4158 sketch on the %s, by %s,', (board, spi) => {
  const bitBanged = spi === 'shiftOut';
  let firmware = '';
  beforeAll(() => {
    firmware = workshop.build(READER, board, bitBanged ? ['BIT_BANGED'] : []).elf;
  });
  const run = (...events) =>
    judge(
      {
        system: 'avis',
        duration: '500 ms',
        firmware,
        board: BOARDS[board].scenario,
        radio: bitBanged ? { data: 'D5', clock: 'D6' } : {},
        timeline: [{ at: '100 ms', vehicle: { speed: '108 km/h' } }, ...events],
      },
      { board: 'emulated' },
    );

  it('passes, sweeping up to 3250 MHz 10,000 times a second while a vehicle is there', async () => {
    const result = await run(
      { at: '0 ms', expect: { line: 'ready', within: '30 ms' } },
      { at: '150 ms', expect: { pin: 'D8', level: 'high', within: '1 ms' } },
    );
    expect(result.problems).toEqual([]);
    expect(result.check('avis.band').margin / 1e6).toBeCloseTo(10, 1);
    expect(result.check('avis.sweep-rate-max').measured).toBeCloseTo(10_000, 0);
  });

  it('fails when serial input moves it into a gap, and the line that tuned it is named', async () => {
    const result = await run({ at: '40 ms', serial: '2964\n' });
    const { verdict, margin, source } = result.check('avis.band');
    // The middle of the gap from 3260 to 3267 MHz is the furthest from any band.
    expect([verdict, margin / 1e6, result.serial]).toEqual(['fail', expect.closeTo(-3.5, 1), 'ready\nfrom 2964\n']);
    expect(source).toContain(`loop (${lineOf(READER, '  sweepFrom(megahertz)')})`);
  });

  it('fails when a pin starts its self-test, and the line that keyed it is named', async () => {
    const result = await run({ at: '50 ms', set: { D4: 'high' } }, { at: '51 ms', set: { D4: 'low' } });
    const { verdict, measured, source } = result.check('avis.gating');
    expect([verdict, measured]).toEqual(['fail', expect.closeTo(0.002, 3)]);
    expect(source).toContain(`selfTest (${lineOf(READER, 'digitalWrite(ENABLE_PIN, HIGH)')})`);
  });
});
