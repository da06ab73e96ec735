import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { openCapture } from '../../../hil/capture/index.ts';
import { summariseCapture } from '../../../hil/capture/summary.ts';
import { EXPORTS } from '../lab/exports.ts';
import { damaged, folder, SAVINGS, saved, unlessRefused } from '../lab/files.ts';
import { asSaleae, asVcd, type Change } from './recordings.ts';

async function play(text: string | Uint8Array, names = ['EN', 'SYNC'], sampleRateHz?: number) {
  const channels = names.map((name, at) => ({ pin: 8 + at, name }));
  const capture = await openCapture({ file: saved(text), channels, sampleRateHz });
  const edges: [number, number, string][] = [];
  await capture.playUntil(Infinity, (...edge) => edges.push(edge));
  await capture.close();
  expect(edges.every(([atNs], at) => atNs >= (edges[at - 1]?.[0] ?? 0))).toBe(true);
  // Edges that share a timestamp come in the file's order.
  edges.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  return { edges, lengthNs: capture.lengthNs, samplePeriodNs: capture.samplePeriodNs, inferred: capture.inferred };
}

const EDGES = [
  [0, 8, 'low'],
  [0, 9, 'high'],
  [1000, 8, 'high'],
  [1000, 9, 'low'],
  [2500, 8, 'low'],
];
const DECLARED = '$timescale 1ns $end $var wire 1 ! EN $end $var wire 1 # SYNC $end $enddefinitions $end\n';
const FILES = {
  sigrok: `META samplerate: 2000000
$version libsigrok 0.5.2 $end
$comment
  Acquisition with 3/8 channels at 2 MHz
$end
$timescale 100 ns $end
$scope module libsigrok $end
$var wire 1 $ EN $end
$var wire 1 # SYNC $end
$var wire 1 " spare $end
$upscope $end
$enddefinitions $end
#0 0$ 1# x"
#10 1$ 0#
#15 1"
#25 0$
#40
`,
  ChronoVu: `$version\n  ChronoVu LA-8\n$end\n$timescale 10 ns $end\n$scope module la8 $end\n$var wire 1 0 EN $end
$var wire 1 1 SYNC $end\n$upscope $end\n$enddefinitions $end\n$dumpvars\n00\n11\n$end\n#0\n00\n11\n#100\n10\n01\n#250\n00\n#400\n`,
  'a simulator': `$timescale\n\t1ps\n$end\n$scope module top $end\n$var real 64 r volts $end\n$var reg 1 en EN $end
$scope module radio $end\n$var wire 1 en EN $end\n$var wire 1 s SYNC [0:0] $end\n$upscope $end\n$upscope $end\n$enddefinitions $end
#0\n$dumpvars\nxen\nbx s\nr0.5 r\n$end\n0en\nb1 s\n#1000000\n1en\n$comment #5 0en $end\n#1000000\nb0 s\n#2500000\n0en\n#4000000\n`,
  'a VCD that starts late': `${DECLARED}#1700000000000000001 0! 1#\n#1700000000000001001 1! 0#\n#1700000000000002501 0!\n#1700000000000004001\n`,
  'a VCD whose first levels have no time': `${DECLARED}$dumpvars 0! 1# $end #1000 1! 0# #2500 0! #4000\n`,
  'Logic 2': 'Time [s],EN,SYNC\n-0.000002000,0,1\n-0.000001000,1,0\n0.000000500,0,0\n0.000002000,0,0\n',
  'Logic 2 with dates': `Time [s],EN,SYNC\n2025-12-31T23:59:59.999998001+01:00,0,1\n2025-12-31T23:59:59.999999001+01:00,1,0
2026-01-01T00:00:00.000000501+01:00,0,0\n2026-01-01T00:00:00.000002001+01:00,0,0\n`,
  'Logic 1':
    'Time[s], SYNC, EN, Volts\n0.000000000000000, 1, 0, 0.01\n0.000001000000000, 0, 1, 3.3\n0.000002500000000, 0, 0, 0.02\n0.000004000000000, 0, 0, 0\n',
  'a German spreadsheet':
    'sep=;\nBench 4;;\n"Time [s]";"EN";"SYNC";\n0;0;1;\n1,00E-06;1;0;\n;;;\n2,50E-06;0;0;\n0,000004;0;0;\n',
  'a data frame': ',EN,SYNC,Time [s]\n0,0.0,1.0,−1e-06\n1,1.0,0.0,0.0\n2,0.0,0.0,1.5e-06\n3,0.0,0.0,3e-06\n',
  'a table in microseconds': 'time_us\tEN\tSYNC\n0\t0\t1\n0.5\t0\t1\n1\t1\t0\n2.5\t0\t0\n4\t0\t0\n',
};

describe.each(Object.entries(FILES))('%s', (_, text) => {
  test('gives the edges from time zero', async () => {
    expect(await play(text)).toMatchObject({ edges: EDGES, lengthNs: 4000 });
  });

  test('reads the same however it is saved', async () => {
    for (const [saving, save] of Object.entries(SAVINGS))
      expect(await play(save(text)), saving).toEqual(await play(text));
  });
});

test("Logic 1's packed channels are bits, found by number", async () => {
  const { edges } = await play('Time[s], Data[Hex]\n0.0, 10\n0.000001, 1\n0.0000025, A\n', ['0', 'channel_4']);
  expect(edges).toEqual(EDGES);
});

test('sample numbers need the rate', async () => {
  const text = 'Sample, EN, SYNC\n10, 0, 1\n12, 1, 0\n15, 0, 0\n';
  await expect(play(text)).rejects.toThrow('set `sample-rate`');
  expect(await play(text, undefined, 2e6)).toMatchObject({ edges: EDGES, samplePeriodNs: 500 });
});

test("a bus's bits are channels, and a short value is padded", async () => {
  const text =
    '$timescale 1 ns $end $var wire 4 ! PORTB [3:0] $end $enddefinitions $end #0 b1000 ! #1000 b1 ! #2500 b0 !';
  expect((await play(text, ['PORTB[0]', 'PORTB[3]'])).edges).toEqual(EDGES);
});

test('a released pin floats, and a glitch within one timestamp is kept', async () => {
  const { edges } = await play(`${DECLARED}#0 z! 0#\n#5 1! 0!\n`, ['EN']);
  expect(edges).toEqual([
    [0, 8, 'float'],
    [5, 8, 'high'],
    [5, 8, 'low'],
  ]);
});

test('plays only the edges before the time asked for, and goes on from there', async () => {
  const capture = await openCapture({
    file: saved(FILES.sigrok),
    channels: [
      { pin: 8, name: 'EN' },
      { pin: 9, name: 'SYNC' },
    ],
  });
  const runs = [];
  for (const untilNs of [0, 1000, 1001, 1001, 9000]) {
    const times: number[] = [];
    await capture.playUntil(untilNs, (atNs) => times.push(atNs));
    runs.push(times);
  }
  await capture.close();
  expect(runs).toEqual([[], [0, 0], [1000, 1000], [], [2500]]);
});

test.each([asVcd, asSaleae])('lines and their numbers survive the joins of a long file (%#)', async (write) => {
  const changes = Array.from({ length: 20_000 }, (_, at): Change => [1000 * (at + 1), 'EN µ', at % 2 ? 0 : 1]);
  const text = write(changes, 30e6);
  for (const save of [SAVINGS.CRLF, SAVINGS['UTF-16'], (each: string) => Buffer.from(each, 'latin1')]) {
    const { edges } = await play(save(text), ['EN µ']);
    expect(edges.slice(1).map(([atNs]) => atNs)).toEqual(changes.map(([atNs]) => atNs));
    await expect(play(save(`${text}?\n`), ['EN µ'])).rejects.toThrow(`file:${text.split('\n').length}: `);
  }
});

describe('the sample period', () => {
  test('is what the file states, which the scenario may not contradict', async () => {
    expect(await play(FILES.sigrok)).toMatchObject({ samplePeriodNs: 500, inferred: false });
    await expect(play(FILES.sigrok, undefined, 24e6)).rejects.toThrow('sampled at 2 MHz, not 24 MHz');
  });

  test('is what the scenario states, but no finer than the timestamps', async () => {
    expect(await play(FILES.ChronoVu, undefined, 50e6)).toMatchObject({ samplePeriodNs: 20, inferred: false });
    expect((await play(FILES.ChronoVu, undefined, 1e9)).samplePeriodNs).toBe(10);
  });

  test.each([1, 8, 12, 16, 24, 50, 100, 500])(
    'is found at %i MHz, though times are rounded and the ends are off the grid',
    async (megahertz) => {
      const periodNs = 1000 / megahertz;
      let samples = 0;
      const changes = fc
        .sample(fc.integer({ min: 40, max: 3000 }), { seed: 15, numRuns: 200 })
        .map((gap, at): Change => {
          samples += gap;
          return [7 + samples * periodNs, 'EN', at % 2 ? 0 : 1];
        });
      for (const write of [asVcd, asSaleae]) {
        expect(await play(write(changes, 1e9), ['EN'])).toMatchObject({
          samplePeriodNs: expect.closeTo(periodNs, 6),
          inferred: true,
        });
      }
    },
  );

  test('is never finer than is true', async () => {
    const gaps = fc.array(fc.oneof(fc.integer({ min: 1, max: 50 }), fc.integer({ min: 1, max: 1e6 })), {
      maxLength: 30,
    });
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(0.5, 3, 6.25, 12, 16, 24, 48, 96, 125, 200), gaps, async (megahertz, all) => {
        const periodNs = 1000 / megahertz;
        let samples = 0;
        const changes = all.map((gap, at): Change => {
          samples += gap;
          return [samples * periodNs, 'EN', at % 2 ? 0 : 1];
        });
        const { samplePeriodNs } = await play(asSaleae([[0, 'EN', 0], ...changes], (samples + 1) * periodNs), ['EN']);
        // Times are written to the nanosecond, and a lone short interval is known no better.
        expect(samplePeriodNs).toBeGreaterThanOrEqual(periodNs - 1.01);
      }),
      { seed: 250, numRuns: 300 },
    );
  });
});

const TWINS = `$timescale 1 ns $end $scope module a $end $var wire 1 ! EN $end $upscope $end
$scope module b $end $var wire 1 # EN $end $upscope $end $enddefinitions $end #0 0! 1#`;

test('a name in two scopes is ambiguous, and its path is not', async () => {
  await expect(play(TWINS, ['EN'])).rejects.toThrow('use one of "a.EN", "b.EN"');
  expect((await play(TWINS, ['b.EN'])).edges).toEqual([[0, 8, 'high']]);
});

test.each([
  [FILES.sigrok.replace(' EN ', ' TX '), 'no channel "EN": it has "TX", "SYNC", "spare"'],
  ['Time [s],EN,EN,SYNC\n0,0,1,0\n', 'give them different names'],
  [FILES.sigrok.replace('#25 0$', '#25 x$'), 'file:16: the level of "EN" is unknown at 2.5 µs'],
  [`${DECLARED}#0 0#\n#10 1!\n`, 'the level of "EN" is unknown at 0 s'],
  ['Time [s],EN,SYNC\n0,0,0\n1,x,0\n', 'file:3: the level of "EN" is unknown'],
  [FILES.sigrok.replace('#25', '#12'), 'file:16: time runs backwards'],
  ['Time [s],EN,SYNC\n0,0,0\n2,1,0\n1,0,0\n', 'file:4: time runs backwards'],
  [FILES.sigrok.replace('#25 0$', '#25 0%'), 'changes no declared variable'],
  [FILES.sigrok.replace('#25', '#2.5'), 'not a timestamp'],
  [FILES.sigrok.replace(/\$timescale.*/, ''), 'no $timescale'],
  [FILES.sigrok.replace('100 ns', '100'), 'not a timescale'],
  [FILES.sigrok.slice(0, 200), 'truncated'],
  [DECLARED, 'holds no samples'],
  ['Time [s],EN,SYNC\n', 'holds no samples'],
  ['Time [s],EN,SYNC\n0,0,0\n0.5,1', 'file:3: this row has 2 cells and the header has 3'],
  ['Time [s],EN,SYNC\n0,0,0\n0,5,1,0\n', 'commas may also mark decimals'],
  ['Time [s],EN,SYNC\n0,0,0\n1,2,0\n', '"EN" reads "2"'],
  ['Time [s],EN,SYNC\n0,0,0\n#REF!,1,0\n', '"#REF!" is not a time'],
  ['Time,EN,SYNC\n0,0,0\n', 'has no unit'],
  ['Time [s],EN,SYNC\n0,0.013,3.291\n', 'not the analogue ones'],
  ['Time [s],Packet ID,MOSI,MISO\n0.1,0,0x03,0xFF\n', "an analyser's table"],
  ['name,type,start_time,duration,"mosi"\n', "an analyser's table"],
  ['Time[s], EN, Time[s], SYNC\n0, 0, 0, 1\n', 'each channel has its own times'],
  ['; CSV generated by libsigrok 0.5.2\nlogic,logic\n1,0\n', 'export the capture as VCD'],
  ['PK\x03\x04', 'export it as VCD or CSV'],
  ['', 'neither a VCD file nor a Saleae CSV'],
])('refuses a capture that it cannot be sure of (%#)', async (text, cause) => {
  await expect(play(text)).rejects.toThrow(cause);
});

test('names a path that is no file', async () => {
  await expect(summariseCapture(folder)).rejects.toThrow('a folder, not a file');
  await expect(summariseCapture(`${folder}/absent.vcd`)).rejects.toThrow('absent.vcd: no such file');
});

test("no spectrum analyser's export is taken for a capture", async () => {
  for (const text of Object.values(EXPORTS)) expect(await summariseCapture(saved(text))).toBeUndefined();
});

test('a damaged capture is refused, or plays in order of time', async () => {
  await fc.assert(
    fc.asyncProperty(damaged(Object.values(FILES)), async (bytes) => {
      await unlessRefused(() => summariseCapture(saved(bytes)));
      const played = await unlessRefused(() => play(bytes));
      if (!played) return;
      expect(Number.isFinite(played.lengthNs) && played.edges.every(([atNs]) => atNs <= played.lengthNs)).toBe(true);
      expect(played.samplePeriodNs).toBeGreaterThan(0);
    }),
    { seed: 250, numRuns: 800 },
  );
});
