import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Counter } from '../../../../../hil/boards/emulated/peripherals/timers/counter.ts';
import { MODES_16_BIT } from '../../../../../hil/boards/emulated/peripherals/timers/modes.ts';
import { delay, firmware } from '../assembly.ts';
import { gaps, Twins } from '../twins.ts';

const OUTPUT_PINS = { '0A': 6, '0B': 5, '1A': 9, '1B': 10, '2A': 11, '2B': 3 };
const TOP = 99;
const COMPARE = 20;

/** Starts a timer. TOP goes wherever the mode keeps it, and the other compare registers get COMPARE. */
function setUp(timer, wgm, { output = 'B', com = 2, select = 1, top = TOP, compare = COMPARE } = {}) {
  const topInA = (timer === 1 ? [4, 9, 11, 15] : [2, 5, 7]).includes(wgm);
  const upperMode = (wgm & 0x0c) << 1;
  const pin = OUTPUT_PINS[`${timer}${output}`];
  return [
    pin < 8 ? `DDRD = ${1 << pin}` : `DDRB = ${1 << (pin - 8)}`,
    `OCR${timer}A = ${topInA ? top : compare} | OCR${timer}B = ${compare}`,
    `TCCR${timer}A = ${(com << (output === 'A' ? 6 : 4)) | (wgm & 3)} | TCCR${timer}B = ${upperMode}`,
    timer === 1 && [8, 10, 12, 14].includes(wgm) ? `ICR1 = ${top}` : '',
    `TCCR${timer}B = ${upperMode | select}`,
  ].join('\n');
}

/** The periods and high times of a pin, after its first pulse. */
function waveform(twins, pin) {
  const levels = twins.levels(pin).slice(3);
  const highs = levels.flatMap(([cycle, level], index) => (level === 'low' ? [cycle - levels[index - 1][0]] : []));
  return { periods: [...new Set(gaps(twins.rises(pin).slice(1)))], highs: [...new Set(highs)] };
}

// Periods and duty cycles as the datasheet's formulae give them.
const toggling = (top) => ({ com: 1, period: 2 * (top + 1), high: top + 1 });
const fast = (top) => ({ com: 2, period: top + 1, high: COMPARE + 1 });
const dual = (top) => ({ com: 2, period: 2 * top, high: 2 * COMPARE });
const NARROW = { 0: toggling(255), 1: dual(255), 2: toggling(TOP), 3: fast(255), 5: dual(TOP), 7: fast(TOP) };
// biome-ignore format: a table
const WIDE = {
  0: toggling(65535), 1: dual(255), 2: dual(511), 3: dual(1023), 4: toggling(TOP), 5: fast(255), 6: fast(511), 7: fast(1023),
  8: dual(TOP), 9: dual(TOP), 10: dual(TOP), 11: dual(TOP), 12: toggling(TOP), 14: fast(TOP), 15: fast(TOP),
};

describe('waveforms', () => {
  const cases = [NARROW, WIDE, NARROW].flatMap((modes, timer) =>
    Object.entries(modes).map(([wgm, expected]) => [timer, Number(wgm), expected]),
  );

  test.each(cases)(
    'timer %d in mode %d has exact edges, and sends them as a train',
    (timer, wgm, { com, period, high }) => {
      // Calls and returns last four cycles, so most edges fall inside an instruction.
      const busy = 'again: call back | rjmp again | back: ret';
      const twins = new Twins(firmware(`${setUp(timer, wgm, { com })} | ${busy}`)).runTo(14 * period, [5.5 * period]);
      expect(waveform(twins, OUTPUT_PINS[`${timer}B`])).toEqual({ periods: [period], highs: [high] });
      expect(twins.fast.trains).toMatchObject([{ periodNs: period * 62.5, highNs: high * 62.5 }]);
      expect(twins.notes).toEqual([]);
    },
  );

  test.each([
    ['inverted fast PWM', 0, 3, { output: 'A', com: 3 }, 256, 256 - 21],
    ['inverted phase-correct PWM', 2, 1, { output: 'A', com: 3 }, 510, 510 - 40],
    ['a toggle in fast PWM', 2, 7, { output: 'A', com: 1 }, 200, 100],
    ['a toggle with ICR1 as TOP', 1, 14, { output: 'A', com: 1 }, 200, 100],
    ['a toggle in phase-correct PWM', 1, 11, { output: 'A', com: 1 }, 396, 198],
    ['the narrow spike of a compare value of zero', 0, 3, { compare: 0 }, 256, 1],
    ['half the clock', 0, 2, { output: 'A', com: 1, top: 0 }, 2, 1],
    ['timer 0 through a divider of 64', 0, 7, { select: 3 }, 6400, 21 * 64],
    ['timer 2 through a divider of 32', 2, 7, { select: 3 }, 3200, 21 * 32],
  ])('%s', (_name, timer, wgm, options, period, high) => {
    const twins = new Twins(firmware(setUp(timer, wgm, options))).runTo(100 + 8 * period);
    const pin = OUTPUT_PINS[`${timer}${options.output ?? 'B'}`];
    expect(waveform(twins, pin)).toEqual({ periods: [period], highs: [high] });
  });

  test.each([
    ['fast PWM at TOP stays high', 3, { compare: 255 }, ['low', 'high']],
    ['phase-correct PWM at TOP stays high', 1, { compare: 255 }, ['low', 'high']],
    ['phase-correct PWM at BOTTOM stays low', 1, { compare: 0 }, ['low']],
    ['a toggle of output B in a PWM mode leaves the pin to the port', 7, { com: 1 }, ['low']],
    ['set on compare match sets once', 2, { com: 3 }, ['low', 'high']],
  ])('%s', (_name, wgm, options, levels) => {
    const twins = new Twins(firmware(setUp(0, wgm, options))).runTo(5000);
    expect(twins.levels(5).map(([, level]) => level)).toEqual(levels);
  });

  test('a new compare value waits for the end of the period', () => {
    const twins = new Twins(firmware(`${setUp(0, 3, { compare: 200 })} | ${delay(600)} | OCR0B = 9`)).runTo(1300);
    expect(gaps(twins.levels(5).map(([cycle]) => cycle)).slice(1, 7)).toEqual([201, 55, 201, 55, 10, 246]);
  });

  test('a TOP that is lowered below the count stalls the sweep for a whole turn of the counter', () => {
    const twins = new Twins(firmware(`${setUp(1, 14, { top: 999 })} | ${delay(1500)} | ICR1 = 99`)).runTo(67_000);
    expect(gaps(twins.rises(10)).slice(0, 2)).toEqual([65536 + 100, 100]);
  });

  test('the pin follows the timer only while it is an output, and the port again once let go', () => {
    const main = `${setUp(0, 3, { compare: 127 })} | DDRD = 0 | ${delay(2620)} | DDRD = 0x20 | TCCR0A = 3`;
    const twins = new Twins(firmware(main)).runTo(5000);
    expect(twins.levels(5).map(([, level]) => level)).toEqual(['low', 'float', 'high', 'low']);
  });

  test('a forced compare moves the pin and raises no flag', () => {
    const twins = new Twins(firmware('DDRB = 2 | TCCR1A = 0x40 | TCCR1C = 0x80 | TCCR1C = 0x80 | in r20, TIFR1')).runTo(
      50,
    );
    expect(gaps(twins.levels(9).map(([cycle]) => cycle))).toEqual([6, 3]);
    expect(twins.peek(20)).toBe(0);
  });

  test('three timers and the firmware’s own edges come in order of time', () => {
    const timers = [setUp(0, 3, { select: 2 }), setUp(1, 14, { top: 49 }), setUp(2, 1)].join('\n');
    const main = `${timers} | DDRD = 0x28 | DDRB = 5 | again: sbi PINB, 0 | ${delay(3000)} | rjmp again`;
    const twins = new Twins(firmware(main)).runTo(30_000, [777, 12_345]);
    const cycles = twins.fast.events.map(([cycle]) => cycle);
    expect(cycles).toEqual(cycles.toSorted((a, b) => a - b));
    expect([5, 10, 3].map((pin) => waveform(twins, pin).periods)).toEqual([[2048], [50], [510]]);
    expect(twins.fast.trains.length).toBeGreaterThan(10);
  });
});

describe('a waveform that comes back in', () => {
  const echo = (input) =>
    `again: sbis ${input} | rjmp again | sbi PORTB, 0 | fall: sbic ${input} | rjmp fall | cbi PORTB, 0 | rjmp again`;
  const sweeps = `${setUp(1, 14, { top: 9999, compare: 999 })} | DDRB = 5`;
  const lags = (twins) => twins.rises(8).map((cycle, index) => cycle - twins.rises(10)[index]);

  test.each([
    ['on its own pin', 'PINB, 2', undefined],
    ['through a jumper', 'PIND, 2', (board, pin, level) => pin === 10 && board.drive(2, level === 'high')],
  ])('is polled on time %s', (_name, input, onPin) => {
    const twins = new Twins(firmware(`${sweeps} | ${echo(input)}`), { onPin }).runTo(205_000);
    expect(lags(twins)).toHaveLength(20);
    for (const lag of lags(twins)) expect(lag).toBeOneOf([2, 3, 4]);
  });

  test('interrupts on every edge', () => {
    const twins = new Twins(firmware(`${sweeps} | PCMSK0 = 4 | PCICR = 1 | sei`, { PCINT0: 'inc r20' }));
    expect(twins.runTo(205_000).peek(20)).toBe(40);
  });
});

describe('counts and flags', () => {
  test.each([
    ['TIMER0_OVF', 0, 0, 1, 256],
    ['TIMER0_COMPA', 0, 2, 2, TOP + 1],
    ['TIMER1_COMPB', 1, 15, 4, TOP + 1],
    ['TIMER1_CAPT', 1, 12, 0x20, TOP + 1],
    ['TIMER1_OVF', 1, 10, 1, 2 * TOP],
    ['TIMER2_OVF', 2, 7, 1, TOP + 1],
  ])('%s comes once a period', (vector, timer, wgm, mask, period) => {
    const main = `${setUp(timer, wgm, { com: 0 })} | TIMSK${timer} = ${mask} | SMCR = 1 | sei | again: sleep | rjmp again`;
    const { interrupts } = new Twins(firmware(main, { [vector]: 'nop' })).runTo(40 * period).fast;
    expect(interrupts.length).toBeGreaterThan(37);
    expect(new Set(gaps(interrupts.slice(1).map(([cycle]) => cycle)))).toEqual(new Set([period]));
  });

  test.each([
    ['TIFR0 = 2', 5],
    ['sbi TIFR0, 0', 6],
    ['cbi TIFR0, 0', 7],
  ])('%s leaves the flags %d', (write, left) => {
    const twins = new Twins(firmware(`${setUp(0, 0)} | ${delay(2880)} | ${write} | in r20, TIFR0`));
    expect(twins.runTo(3000).peek(20)).toBe(left);
  });

  test('reading the low byte of TCNT1 latches the high byte', () => {
    const main = `TCNT1 = 0x12f0 | TCCR1B = 1 | lds r20, TCNT1L | lds r20, TCNT1L | ${delay(1000)} | lds r21, TCNT1H`;
    const twins = new Twins(firmware(main)).runTo(1100);
    expect([twins.peek(21), twins.peek(20)]).toEqual([0x12, 0xf4]);
  });

  test.each([1, 2, 3])('a count that is polled through clock %d rises and falls by ones', (select) => {
    const log = 'ldi r29, 1 | again: in r17, TCNT0 | cp r17, r18 | breq again | mov r18, r17 | st Y+, r17 | rjmp again';
    const twins = new Twins(firmware(`${setUp(0, 5, { top: 5, select: select + 2 })} | ${log}`)).runTo(13_000);
    expect(Array.from({ length: 11 }, (_, index) => twins.peek(0x100 + index))).toEqual([
      1, 2, 3, 4, 5, 4, 3, 2, 1, 0, 1,
    ]);
  });

  test('a write to the counter hides the compare match of the next tick', () => {
    const flagsAfter = (count) =>
      new Twins(firmware(`OCR0A = 50 | TCNT0 = ${count} | TCCR0B = 1 | ${delay(20)} | in r20, TIFR0`))
        .runTo(60)
        .peek(20);
    expect([flagsAfter(49), flagsAfter(50)]).toEqual([2, 0]);
  });

  test('the prescaler runs freely unless GTCCR resets or holds it', () => {
    const countAt = (code) =>
      new Twins(firmware(`${delay(900)} | ${code} | ${delay(400)} | in r20, TCNT0`)).runTo(2000).peek(20);
    expect(countAt('TCCR0B = 5')).toBe(1);
    expect(countAt('TCCR0B = 5 | GTCCR = 1')).toBe(0);
    expect(countAt('GTCCR = 0x81 | TCCR0B = 2')).toBe(0);
    expect(countAt('GTCCR = 0x81 | TCCR0B = 2 | GTCCR = 0')).toBe(50);
  });

  test('timer 1 counts the edges of D5', () => {
    const twins = new Twins(firmware('TCCR1B = 7 | again: lds r20, TCNT1L | rjmp again'));
    for (let edge = 1; edge <= 9; edge++) twins.runTo(100 * edge).drive(5, edge % 2 === 1);
    expect(twins.runTo(1000).peek(20)).toBe(5);
  });

  test.each([
    ['', 0x41, 0],
    [' through the noise canceller', 0xc1, 4],
  ])('input capture stamps an edge on D8%s', (_name, control, lag) => {
    const twins = new Twins(
      firmware(`TCCR1B = ${control} | TIMSK1 = 0x20 | sei`, { TIMER1_CAPT: 'lds r20, ICR1L | lds r21, ICR1H' }),
    );
    twins.runTo(1004).drive(8, true).runTo(2000).drive(8, false).runTo(3000);
    expect(twins.peek(20) + 256 * twins.peek(21)).toBe(1000 + lag);
  });
});

test('the ticks that a counter passes over in one step are those on which nothing happens', () => {
  const small = fc.integer({ min: 0, max: 12 });
  const com = fc.integer({ min: 0, max: 3 });
  const mode = fc.constantFrom(...MODES_16_BIT.filter(Boolean));
  const settings = fc.record({
    mode,
    count: small,
    ocrA: small,
    ocrB: small,
    bufferA: small,
    bufferB: small,
    icr: small,
    comA: com,
    comB: com,
    blocked: fc.boolean(),
  });
  fc.assert(
    fc.property(settings, (values) => {
      const [leaping, plodding] = [0, 1].map(() => Object.assign(new Counter(0xffff), values));
      leaping.settle();
      plodding.settle();
      for (let event = 0; event < 20; event++) {
        const quiet = leaping.quietTicks();
        let flags = 0;
        leaping.glide(quiet);
        for (let tick = 0; tick < quiet; tick++) flags |= plodding.tick();
        expect([flags, plodding.signature, plodding.tick()]).toEqual([0, leaping.signature, leaping.tick()]);
      }
    }),
    { seed: 16, numRuns: 150 },
  );
});
