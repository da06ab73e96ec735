import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Workshop } from '../system/support/sketch.ts';

export interface Workload {
  /** Its source in workloads/. */
  file: string;
  /** How many times as fast as the faster of avr8js and simavr it is meant to run. */
  target: number;
}

export const WORKLOADS: Workload[] = [
  { file: 'polling.c', target: 10 },
  { file: 'flag.c', target: 10 },
  { file: 'delaying.c', target: 10 },
  { file: 'sleeping.c', target: 10 },
  { file: 'sorting.c', target: 4 },
  { file: 'crc.c', target: 4 },
  { file: 'floating.c', target: 4 },
  { file: 'interrupts.c', target: 4 },
  { file: 'millis.ino', target: 4 },
  { file: 'micros.ino', target: 4 },
  { file: 'delay.ino', target: 4 },
  { file: 'chatty.ino', target: 4 },
];

export const besideBench = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

/** Compiles a C file for the Uno, and returns the path of its Intel HEX image in `folder`. */
export function compileC(source: string, folder: string, flags: string[] = []): string {
  const output = join(folder, `${source.split('/').at(-1)}${flags.join('')}`);
  execFileSync('avr-gcc', [
    '-mmcu=atmega328p',
    '-DF_CPU=16000000UL',
    '-std=gnu11',
    '-Os',
    ...flags,
    source,
    '-o',
    `${output}.elf`,
    '-lm',
  ]);
  execFileSync('avr-objcopy', ['-O', 'ihex', '-R', '.eeprom', `${output}.elf`, `${output}.hex`]);
  return `${output}.hex`;
}

export function buildWorkload(file: string, folder: string, workshop: Workshop): string {
  const source = besideBench(`workloads/${file}`);
  return file.endsWith('.ino') ? workshop.build(source).hex : compileC(source, folder);
}

/** Builds the program that runs an image on Debian's simavr, and returns its path. */
export function buildSimavrRunner(folder: string): string {
  const runner = join(folder, 'simavr-run');
  execFileSync('cc', ['-O2', besideBench('simavr-run.c'), '-o', runner, '-lsimavr']);
  return runner;
}
