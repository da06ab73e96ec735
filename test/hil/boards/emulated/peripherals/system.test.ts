import { describe, expect, test } from 'vitest';
import { delay, firmware, IO } from '../assembly.ts';
import { gaps, Twins } from '../twins.ts';

/** At 1 MHz a cycle is a microsecond, which keeps the plain interpreter's runs short. */
const SLOW = { clockHz: 1e6 };
const SQUARE_WAVE = 'DDRD = 0x40 | TCCR0A = 0x42 | OCR0A = 49 | TCCR0B = 1';
const watchdog = (control) => `WDTCSR = 0x18 | WDTCSR = ${control}`;
const resets = (twins) =>
  twins.heard('note').flatMap(([cycle, text]) => (text.includes('watchdog reset') ? [cycle] : []));

describe('watchdog', () => {
  test('its reset lets go of a keyed pin and of a timer’s, at the cycle of the time-out', () => {
    const main = `in r20, MCUSR | sbrc r20, 3 | rjmp done | ${watchdog(0x09)} | ${SQUARE_WAVE} | DDRB = 1 | PORTB = 1`;
    const twins = new Twins(firmware(main), SLOW).runTo(40_000);
    expect(resets(twins)).toEqual([7 + 32_000]);
    expect([6, 8].map((pin) => twins.levels(pin).at(-1))).toEqual(new Array(2).fill([7 + 32_000, 'float']));
    expect([twins.peek(20), twins.peek(IO.TCCR0B), twins.peek(IO.PORTB)]).toEqual([0x09, 0, 0]);
  });

  test.each([
    ['leaves it alone', 'nop', 3],
    ['switches it off without clearing WDRF', watchdog(0), 3],
    ['clears WDRF and switches it off', `MCUSR = 0 | ${watchdog(0)}`, 1],
  ])('after a reset it runs on at 16 ms for firmware that %s', (_name, reaction, count) => {
    const main = `in r20, MCUSR | sbrc r20, 3 | rjmp after | ${watchdog(0x09)} | rjmp done | after: ${reaction}`;
    const cycles = resets(new Twins(firmware(main), SLOW).runTo(70_000));
    expect(gaps(cycles)).toEqual(new Array(count - 1).fill(16_000));
  });

  test('WDR puts the time-out off, from the last one', () => {
    const twins = new Twins(firmware(`${watchdog(0x08)} | again: wdr | sbis PIND, 2 | rjmp again`), SLOW).runTo(50_000);
    const lastKick = twins.drive(2, true).runTo(50_010).fast.state.watchdogKickCycle;
    expect(lastKick).toBeGreaterThan(49_990);
    expect(resets(twins.runTo(70_000))).toEqual([lastKick + 16_000]);
  });

  test.each([
    ['without the timed sequence', 'WDTCSR = 0'],
    ['too late in it', 'WDTCSR = 0x18 | nop | nop | WDTCSR = 0'],
  ])('it cannot be switched off %s', (_name, attempt) => {
    expect(resets(new Twins(firmware(`WDTCSR = 8 | ${attempt}`), SLOW).runTo(17_000))).toHaveLength(1);
  });

  test('in interrupt mode it never resets', () => {
    const twins = new Twins(firmware('WDTCSR = 0x40 | sei', { WDT: 'inc r20' }), SLOW).runTo(50_000);
    expect([twins.peek(20), resets(twins)]).toEqual([3, []]);
  });

  test.each([
    ['sei', 1],
    ['cli', 0],
  ])('in both modes the second time-out resets, after %s', (enable, served) => {
    const twins = new Twins(firmware(`WDTCSR = 0x48 | ${enable}`, { WDT: 'inc r20' }), SLOW).runTo(33_000);
    expect([twins.peek(20), resets(twins)]).toEqual([served, [4 + 32_000]]);
  });
});

describe('sleep', () => {
  const sleeper = (mode, setUp = '') =>
    new Twins(
      firmware(`DDRB = 1 | ${setUp} | PCMSK2 = 4 | PCICR = 4 | SMCR = ${(mode << 1) | 1} | sei | sleep`, {
        PCINT2: 'sbi PORTB, 0',
      }),
    );

  test.each([
    ['idle', 0, 0, true],
    ['ADC noise reduction', 1, 0, false],
    ['power-down', 2, 16384, false],
    ['power-save', 3, 16384, false],
    ['standby', 6, 6, false],
    ['extended standby', 7, 6, false],
  ])('%s: waking takes its start-up time, and timer 0 runs only in idle', (_name, mode, startUp, timerRuns) => {
    const twins = sleeper(mode, SQUARE_WAVE).runTo(1000);
    expect(twins.rises(6).length > 0).toBe(timerRuns);
    expect(twins.drive(2, true).runTo(20_000).rises(8)).toEqual([1000 + startUp + 4 + 4 + 3]);
    expect(gaps(twins.rises(6)).at(-1)).toBe(100);
  });

  test('timer 2 runs on in power-save, and wakes the processor', () => {
    expect(sleeper(3, 'TIMSK2 = 1 | TCCR2B = 1').runTo(17_000).fast.interrupts).toHaveLength(1);
    expect(sleeper(2, 'TIMSK2 = 1 | TCCR2B = 1').runTo(17_000).fast.interrupts).toEqual([]);
  });

  test('noise reduction starts a conversion, which wakes it', () => {
    expect(sleeper(1, 'ADMUX = 0x40 | ADCSRA = 0x8a').runTo(140).fast.interrupts).toHaveLength(1);
  });

  test('a byte on its way out stands still in power-down', () => {
    const twins = sleeper(2, 'UBRR0L = 9 | UCSR0B = 8 | UDR0 = 1').runTo(5000);
    expect(twins.heard('serial')).toEqual([]);
    expect(twins.drive(2, true).runTo(25_000).heard('serial')).toHaveLength(1);
  });

  test('SLEEP does nothing unless it is enabled', () => {
    expect(new Twins(firmware('sleep | inc r20')).runTo(10).peek(20)).toBe(1);
  });

  test('an interrupt that is already waiting when SEI and SLEEP run wakes it at once', () => {
    const twins = new Twins(
      firmware('EICRA = 1 | EIMSK = 1 | PORTD = 4 | SMCR = 1 | sei | sleep | inc r20', { INT0: 'nop' }),
    );
    expect(twins.runTo(50).peek(20)).toBe(1);
  });

  test('an edge that ends a deep sleep is noted', () => {
    const twins = new Twins(firmware('EICRA = 3 | EIMSK = 1 | SMCR = 13 | sei | sleep', { INT0: 'inc r20' }));
    expect(twins.runTo(100).drive(2, true).runTo(200).peek(20)).toBe(1);
    expect(twins.notes).toEqual([expect.stringContaining('an edge on INT0')]);
  });
});

describe('clocks', () => {
  test('PRR freezes a timer and ignores writes to it', () => {
    const main = `${SQUARE_WAVE} | ${delay(400)} | PRR = 0x20 | OCR0A = 9 | ${delay(1000)} | PRR = 0`;
    const periods = gaps(new Twins(firmware(main)).runTo(2000).rises(6));
    expect(new Set(periods)).toEqual(new Set([100, 100 + 1006]));
  });

  test('CLKPR slows the processor and the timers, but not the watchdog', () => {
    const twins = new Twins(
      firmware(`WDTCSR = 8 | ${SQUARE_WAVE} | ${delay(400)} | CLKPR = 0x80 | CLKPR = 2`),
      SLOW,
    ).runTo(16_010);
    const periods = gaps(twins.rises(6));
    expect([periods[0], periods.at(-1)]).toEqual([100, 400]);
    expect(resets(twins)[0] - (4 + 16_000)).toBeOneOf([0, 1, 2, 3]);
  });

  test('CLKPR ignores a write outside its timed sequence', () => {
    expect(gaps(new Twins(firmware(`CLKPR = 2 | ${SQUARE_WAVE}`)).runTo(300).rises(6))).toEqual([100, 100]);
  });
});

describe('EEPROM', () => {
  const write = (byte) => `EEDR = ${byte} | sbi EECR, 2 | sbi EECR, 1`;
  const READ = 'sbi EECR, 0 | in r20, EEDR';

  test('a write takes 3.4 ms, whatever is written to EECR meanwhile, and lasts through a reset', () => {
    const main = `EEARH = 3 | EEARL = 7 | ${READ} | ${write(0x5a)} | EECR = 8 | sei`;
    const twins = new Twins(firmware(main, { EE_READY: 'EECR = 0' }), SLOW).runTo(4000);
    expect(twins.peek(20)).toBe(0xff);
    expect(twins.fast.interrupts.map(([cycle]) => Math.floor(cycle / 100))).toEqual([34]);
    for (const held of [true, false]) twins.act((board) => board.holdReset(held));
    expect(twins.runTo(4100).peek(20)).toBe(0x5a);
  });

  test('a write needs its master enable, and addresses wrap at 1 KiB', () => {
    const main = `EEARH = 4 | ${write(1)} | ${delay(4000)} | EEDR = 2 | sbi EECR, 1 | ${delay(4000)} | EEARH = 0 | ${READ}`;
    expect(new Twins(firmware(main), SLOW).runTo(9000).peek(20)).toBe(1);
  });
});
