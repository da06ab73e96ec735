import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { vcdProbe } from '../../hil/report/vcd/index.ts';
import { dumpAt, readDump } from '../hil/report/vcd/dump.ts';
import { folderWith, judge, scenarioOf } from '../support/bench.ts';

/** The sensor reaches past the field, so there is a violation to draw. */
const DATA = {
  system: 'avis',
  duration: '150 ms',
  site: { sensor: { zone: ['-0.5 m', '3 m'] } },
  timeline: [{ at: '10 ms', vehicle: { speed: '200 km/h', length: '2 m' } }],
};

async function recorded() {
  const file = join(folderWith(), 'run.vcd');
  const bytes = [];
  const probes = () => [vcdProbe(file, scenarioOf(DATA)), { spi: (_, mosi) => bytes.push(mosi) }];
  const result = await judge(DATA, { board: 'emulated', probes });
  return { file, bytes, result };
}

/** sigrok-cli reads files with libsigrok, as PulseView does. */
function sigrok(file, ...args) {
  const { stdout, stderr, status } = spawnSync('sigrok-cli', ['-i', file, ...args], { encoding: 'utf8' });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return stdout;
}

test("GTKWave's converter reads every change", async () => {
  const { file } = await recorded();
  execFileSync('vcd2fst', [file, `${file}.fst`]);
  const converted = readDump(execFileSync('fst2vcd', [`${file}.fst`], { encoding: 'utf8' }));
  expect(converted.signals.frequency_mhz.length).toBeGreaterThan(1000);
  expect(converted.signals).toEqual(dumpAt(file).signals);
});

test('sigrok reads the whole run, and measures the violation that the verdict states', async () => {
  const { file, result } = await recorded();
  expect(sigrok(file, '--show')).toMatch(/Samplerate: 100000000\n[\s\S]*Logic sample count: 150000\d\d\n/);
  const timing = sigrok(file, '-P', 'timing:data=fail_avis_gating', '-A', 'timing=time');
  expect(Number(/([\d.]+) ms/.exec(timing)[1])).toBeCloseTo(result.check('avis.gating').measured * 1e3, 2);
});

test("sigrok's SPI decoder finds the bytes that the board sent", async () => {
  const { file, bytes } = await recorded();
  const decoded = sigrok(file, '-P', 'spi:clk=D13_clock:mosi=D11_data:cs=D10_select', '-A', 'spi=mosi-data');
  expect(bytes.length).toBeGreaterThanOrEqual(32);
  expect([...decoded.matchAll(/: ([0-9A-F]{2})$/gm)].map(([, hex]) => Number.parseInt(hex, 16))).toEqual(bytes);
});
