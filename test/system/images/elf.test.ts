import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { SourceMap } from '../../../hil/images/debug/index.ts';
import { readElf } from '../../../hil/images/elf.ts';
import { loadImage } from '../../../hil/images/index.ts';
import { folderWith, judge } from '../../support/bench.ts';

const SOURCE = fileURLToPath(new URL('keyer.cpp', import.meta.url));
const CORE = '/usr/share/arduino/hardware/arduino/avr';

const run = (command: string, args: string[], input?: string) =>
  execFileSync(command, args, { input, encoding: 'utf8' });
const at = (comment: string) =>
  `keyer.cpp:${
    readFileSync(SOURCE, 'utf8')
      .split('\n')
      .findIndex((line) => line.endsWith(`// ${comment}`)) + 1
  }`;

function build(flags: string, source = SOURCE) {
  const folder = folderWith();
  const [elf, hex] = [join(folder, 'keyer.elf'), join(folder, 'keyer.hex')];
  const chip = flags.includes('-mmcu') ? [] : ['-mmcu=atmega328p'];
  run('avr-gcc', [...chip, '-Os', '-w', '-std=gnu++11', ...flags.split(' '), source, '-o', elf]);
  run('avr-objcopy', ['-O', 'ihex', '-R', '.eeprom', elf, hex]);
  return { elf, hex };
}

async function blame(firmware: string) {
  const radio = { kind: 'ramp-vco', from: '2950 MHz', slope: '3 MHz/us', ceiling: '3250 MHz' };
  return (await judge({ system: 'avis', duration: '5 ms', firmware, radio }, { board: 'emulated' })).check(
    'avis.gating',
  );
}

// avr-addr2line takes discarded code for code at address 0, so these builds discard none.
test.each([
  '-gstabs',
  '-gstabs+ -flto',
  '-gdwarf-2',
  '-gdwarf-2 -flto -mrelax',
  '-gdwarf-4 -flto',
  '-gdwarf-4 -ffunction-sections -O0',
])('with %s, flash and every line agree with binutils', (flags) => {
  const { elf, hex } = build(flags);
  expect(loadImage(elf).flash).toEqual(loadImage(hex).flash);

  const sources = new SourceMap(readElf(readFileSync(elf), elf));
  const addresses = [...run('avr-objdump', ['-d', elf]).matchAll(/^ +([0-9a-f]+):\t/gm)].map(([, address]) => address);
  const answers = run('avr-addr2line', ['-a', '-i', '-e', elf], addresses.join('\n')).split(/^0x/m).slice(1);
  let compared = 0;
  for (const answer of answers) {
    const [address, ...places] = answer.trim().split('\n');
    const frames = sources.framesAt(Number.parseInt(address, 16));
    // Past the last function with STABS, avr-addr2line goes on naming that function's last line.
    if (frames.every(({ name }) => name.startsWith('_')) || answer.includes(':?')) continue;
    expect(
      frames.map(({ source }) => source && `${basename(source.file)}:${source.line}`),
      address,
    ).toEqual(places.map((place) => basename(place).replace(/ \(.*/, '')));
    compared++;
  }
  expect(compared).toBeGreaterThan(50);
});

test.each([
  [
    '-gdwarf-2 -flto -ffunction-sections -Wl,--gc-sections',
    `rf::Switch<…>::set (${at('the pin')}) ← rf::Radio::key (${at('the driver')}) ← burst (${at('the caller')}) ← main (${at('the loop')})`,
  ],
  ['-gstabs', `rf::Switch<…>::set (${at('the pin')}) ← main (${at('the driver')})`],
  ['-g0', 'rf::Switch<…>::set ← main'],
])('with %s, a violation names the code that keyed the radio', async (flags, chain) => {
  expect(await blame(build(flags).elf)).toMatchObject({
    verdict: 'fail',
    source: expect.stringContaining(` in ${chain}`),
  });
});

test.each(['atmega2560', 'atmega32u4', 'atmega644p', 'atmega8', 'attiny85'])(
  'an image for the %s is refused',
  (chip) => {
    const { elf, hex } = build(
      `-mmcu=${chip}`,
      join(folderWith({ 'idle.cpp': 'int main() { for (;;) {} }' }), 'idle.cpp'),
    );
    expect(() => loadImage(elf)).toThrow(`another chip: it is built for the "${chip}"`);
    expect(() => loadImage(hex)).toThrow('another chip');
  },
);

test("a sketch joined with the core's Optiboot loads as the sketch does", () => {
  const { hex } = build('-g0');
  const bootloader = readFileSync(`${CORE}/bootloaders/optiboot/optiboot_atmega328.hex`, 'utf8');
  const folder = folderWith({
    'with_bootloader.hex': readFileSync(hex, 'utf8').replace(':00000001FF', '') + bootloader,
  });
  expect(loadImage(join(folder, 'with_bootloader.hex')).flash.subarray(0, 0x7e00)).toEqual(
    loadImage(hex).flash.subarray(0, 0x7e00),
  );
});
