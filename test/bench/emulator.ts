import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadImage } from '../../hil/images/index.ts';
import { Workshop } from '../system/support/sketch.ts';
import { heading, Runner, row, timeProcess, verdict } from './measure.ts';
import * as scenarios from './scenarios.ts';
import { besideBench, buildSimavrRunner, buildWorkload, compileC, WORKLOADS } from './workloads.ts';

const BOARD_SECONDS = 60;
const RUNS = 3;

const seconds = (value: number): string => `${value.toFixed(value < 10 ? 2 : 1)} s`;

/** The whole command against two emulators that only run the image. Those get `baselineSeconds`, scaled up. */
export function* firmware(folder: string, baselineSeconds: number): Iterable<string> {
  const runner = new Runner(folder);
  const simavr = buildSimavrRunner(folder);
  const flash = join(folder, 'flash.bin');
  const compare = (name: string, target: number, image: string): string => {
    writeFileSync(flash, loadImage(image).flash);
    const cycles = String(Math.round(baselineSeconds * scenarios.CLOCK_HZ));
    const flips = scenarios.sensorFlips(baselineSeconds).map(String);
    const [avr8js, stock, tuned] = [
      timeProcess(process.execPath, [besideBench('avr8js-run.mjs'), flash, cycles, ...flips]),
      timeProcess(simavr, [flash, cycles, 'stock', ...flips]),
      timeProcess(simavr, [flash, cycles, 'tuned', ...flips]),
    ].map((time) => (time * BOARD_SECONDS) / baselineSeconds);
    const ours = runner.time(scenarios.reader(image, BOARD_SECONDS), RUNS);
    const ratio = Math.min(avr8js, stock) / ours;
    const outcome = [`${ratio.toFixed(1)}×`, `${target}×`, verdict(ratio >= target)];
    return row(
      name,
      ...[avr8js, stock, ours].map(seconds),
      ...outcome,
      `${seconds(tuned)} (${(tuned / ours).toFixed(1)}×)`,
    );
  };

  const columns = ['avr8js', 'simavr', 'txbench', 'as fast as the faster', 'target', '', 'simavr, tuned'];
  yield heading(`${BOARD_SECONDS} s of firmware`, ...columns);
  const compliant = besideBench('../cases/avis-compliant/firmware.hex');
  yield compare('avis-compliant', 10, compliant);
  const workshop = new Workshop();
  try {
    for (const { file, target } of WORKLOADS) yield compare(file, target, buildWorkload(file, folder, workshop));
  } finally {
    workshop.close();
  }
}

/** Start-up is taken out by subtracting a run of one second. */
export function* model(folder: string): Iterable<string> {
  const runner = new Runner(folder);
  yield heading('model', 'board', 'board time', 'time, start-up aside', 'as fast as real time', 'target', '');
  for (const [name, scenario] of Object.entries({ AVIS: scenarios.avisModel, UWB: scenarios.uwbModel })) {
    for (const [board, span, target] of [
      ['emulated', 60, 10],
      ['virtual', 1800, 1000],
    ] as const) {
      const time = runner.time(scenario(span + 1), RUNS, board) - runner.time(scenario(1), RUNS, board);
      yield row(
        name,
        board,
        `${span} s`,
        seconds(time),
        `${Math.round(span / time)}×`,
        `${target}×`,
        verdict(span / time >= target),
      );
    }
  }
}

export function* endurance(folder: string): Iterable<string> {
  const runner = new Runner(folder);
  const image = compileC(besideBench('workloads/polling.c'), folder, ['-DSWEEP_CYCLES=320']);
  const subjects = [
    ['firmware', 'emulated', (span: number) => scenarios.longFirmwareRun(image, span)],
    ['model', 'virtual', scenarios.longModelRun],
    ['model', 'emulated', scenarios.longModelRun],
  ] as const;
  yield heading('50,000 sweeps a second', 'six minutes', 'an hour', 'memory (at most +20%)', 'time (at most 11×)', '');
  for (const [subject, board, scenario] of subjects) {
    const [short, long] = [360, 3600].map((span) => runner.timeAndMemory(scenario(span), board));
    const growth = long.peakMegabytes / short.peakMegabytes - 1;
    const ratio = long.seconds / short.seconds;
    yield row(
      `${subject}, ${board} board`,
      ...[short, long].map((run) => `${seconds(run.seconds)}, ${Math.round(run.peakMegabytes)} MB`),
      `${growth < 0 ? '−' : '+'}${Math.abs(Math.round(100 * growth))}%`,
      `${ratio.toFixed(1)}×`,
      verdict(growth <= 0.2 && ratio <= 11),
    );
  }
}

export function* startup(folder: string): Iterable<string> {
  const runner = new Runner(folder);
  const image = compileC(besideBench('workloads/polling.c'), folder);
  const bare = timeProcess(process.execPath, ['-e', '0'], 10);
  const milliseconds = (value: number): string => `${Math.round(1000 * value)} ms`;
  yield heading('a scenario of 600 ms', 'txbench', '`node -e 0`', 'times as long', 'target', '');
  for (const [name, scenario, board] of [
    ['firmware', scenarios.reader(image, 0.6), 'emulated'],
    ['model, virtual board', scenarios.avisModel(0.6), 'virtual'],
    ['model, emulated board', scenarios.avisModel(0.6), 'emulated'],
  ] as const) {
    const time = runner.time(scenario, 10, board);
    yield row(
      name,
      milliseconds(time),
      milliseconds(bare),
      `${(time / bare).toFixed(1)}×`,
      'under 10×',
      verdict(time < 10 * bare),
    );
  }
}
