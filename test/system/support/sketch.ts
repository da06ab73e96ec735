import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';

/** Builds sketches as the Arduino IDE does, with Debian's gcc-avr, avr-libc and arduino-core-avr. */

const PLATFORM = '/usr/share/arduino/hardware/arduino/avr';
const CORE = `${PLATFORM}/cores/arduino`;
const SPI = `${PLATFORM}/libraries/SPI/src`;

/** `scenario` is the `board` block that runs the image. */
export const BOARDS = {
  uno: { hertz: 16e6, variant: 'standard', scenario: { kind: 'uno', clock: '16 MHz' } },
  'pro-mini': { hertz: 8e6, variant: 'eightanaloginputs', scenario: { kind: 'pro-mini', clock: '8 MHz' } },
};

export type BoardName = keyof typeof BOARDS;

// For a plain -g, Debian's compiler writes STABS, which knows nothing of inlining. The IDE's writes DWARF.
const COMMON = ['-mmcu=atmega328p', '-Os', '-gdwarf-2', '-w', '-flto'];
const SECTIONS = ['-ffunction-sections', '-fdata-sections'];
// Debian's compiler leaves DECIMAL_DIG, which the core's String needs, out of <float.h> for C++.
const CPP = [
  '-x',
  'c++',
  '-std=gnu++11',
  '-fpermissive',
  '-fno-exceptions',
  '-fno-threadsafe-statics',
  '-DDECIMAL_DIG=9',
];

function run(command: string, args: string[], cwd: string): void {
  execFileSync(command, args, { cwd, stdio: ['ignore', 'ignore', 'pipe'] });
}

function compile(source: string, board: BoardName, cwd: string, extra: string[] = []): string {
  const { hertz, variant } = BOARDS[board];
  const language = source.endsWith('.c') ? ['-std=gnu11'] : source.endsWith('.S') ? [] : CPP;
  const platform = [`-DF_CPU=${hertz}L`, '-DARDUINO=10819', '-DARDUINO_ARCH_AVR'];
  const includes = [CORE, `${PLATFORM}/variants/${variant}`, SPI].map((folder) => `-I${folder}`);
  const object = `${basename(source)}.o`;
  run(
    'avr-gcc',
    ['-c', ...COMMON, ...SECTIONS, ...platform, ...includes, ...extra, ...language, source, '-o', object],
    cwd,
  );
  return object;
}

/** Where the core and the images of one test file are kept. */
export class Workshop {
  private readonly folder = mkdtempSync(join(tmpdir(), 'txbench-sketch-'));

  /** A sketch must declare each function before its use. `defines` are `NAME` or `NAME=VALUE`. */
  build(sketch: string, board: BoardName = 'uno', defines: string[] = []): { elf: string; hex: string } {
    const cwd = mkdtempSync(join(this.folder, `${board}-`));
    const extra = ['-include', 'Arduino.h', ...defines.map((define) => `-D${define}`)];
    const object = compile(resolve(sketch), board, cwd, extra);
    const [elf, hex] = [join(cwd, 'sketch.elf'), join(cwd, 'sketch.hex')];
    run(
      'avr-gcc',
      [...COMMON, '-fuse-linker-plugin', '-Wl,--gc-sections', '-o', elf, object, this.core(board), '-lm'],
      cwd,
    );
    run('avr-objcopy', ['-O', 'ihex', '-R', '.eeprom', elf, hex], cwd);
    return { elf, hex };
  }

  close(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }

  private core(board: BoardName): string {
    const archive = join(this.folder, `${board}.a`);
    if (existsSync(archive)) return archive;
    const names = readdirSync(CORE).filter((name) => /\.(c|cpp|S)$/.test(name));
    const sources = [...names.sort().map((name) => join(CORE, name)), `${SPI}/SPI.cpp`];
    const objects = sources.map((source) => compile(source, board, this.folder));
    run('avr-gcc-ar', ['rcs', archive, ...objects], this.folder);
    return archive;
  }
}
