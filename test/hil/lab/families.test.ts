import { describe, expect, test } from 'vitest';
import { readTraces } from '../../../hil/lab/index.ts';
import { EXPORTS, FREQUENCIES_HZ, LEVELS } from './exports.ts';
import { SAVINGS, saved } from './files.ts';

const read = (text: string | Uint8Array) => readTraces(saved(text));
const bandwidths = { rbwHz: 1e6, vbwHz: 3e6 };
const rms = { ...bandwidths, detector: 'rms', mode: 'max-hold' };
const peak = { levels: [-50, -31, -48], detector: 'peak' };
const unstated = { detector: undefined, mode: undefined };

const EXPECTED: Record<keyof typeof EXPORTS, object[]> = {
  xSeries: [
    { name: 'Trace2', ...rms, sweepTimeNs: 250e6, notes: ['left out as empty: "Trace1"'] },
    { name: 'Trace3', ...peak },
  ],
  esa: [{ name: 'Trace 1', ...bandwidths, ...unstated, sweepTimeNs: 250e6 }],
  n9340: [{ name: 'Trace1', ...bandwidths, mode: 'max-hold', sweepTimeNs: 250e6 }],
  n9320: [{ rbwHz: 1e6, vbwHz: undefined }],
  fieldFox: [
    { mode: 'max-hold', rbwHz: undefined },
    { mode: 'clear-write', levels: [-66, -47, -64] },
  ],
  fsw: [
    { name: 'Trace 2', ...rms, sweepTimeNs: 250e6, notes: [] },
    { name: 'Trace 3', ...peak, mode: 'clear-write' },
  ],
  fph: [
    { ...rms, sweepTimeNs: 250e6, notes: [] },
    { ...peak, mode: 'clear-write' },
  ],
  signalVu: [
    { name: 'Trace 1', ...rms },
    { name: 'Trace 2', ...peak, mode: 'clear-write' },
  ],
  emcVu: [{ name: 'Scan1', ...bandwidths, detector: 'peak', mode: 'max-hold' }],
  dsa: [{ name: 'Trace2', rbwHz: undefined, ...unstated }],
  spa: [
    { name: 'Trace A', ...bandwidths, detector: undefined },
    { name: 'Trace B', levels: peak.levels, rbwHz: undefined },
  ],
};

describe.each(Object.keys(EXPORTS) as (keyof typeof EXPORTS)[])('%s', (family) => {
  const text = EXPORTS[family];

  test('gives each trace that is not empty, with its settings', () => {
    const common = { frequenciesHz: FREQUENCIES_HZ, levels: LEVELS, unit: 'dBm' };
    expect(read(text)).toMatchObject(EXPECTED[family].map((trace) => ({ ...common, ...trace })));
  });

  test('reads the same however it is saved', () => {
    for (const [saving, save] of Object.entries(SAVINGS)) {
      // NUL within UTF-16 leaves nothing to tell it by.
      if (!text.includes('\0') || !saving.includes('without a mark'))
        expect(read(save(text)), saving).toEqual(read(text));
    }
  });

  test('refuses a damaged level, and names its line', () => {
    const at = Math.max(...['-41.25', '-41,25;\n', '-4.125'].map((level) => text.lastIndexOf(level)));
    const line = text.slice(0, at).split('\n').length;
    expect(() => read(`${text.slice(0, at)}?${text.slice(at + 1)}`)).toThrow(`file:${line}: `);
  });

  test('refuses a damaged frequency, which would otherwise end the trace early', () => {
    expect(() => read(text.replace(/6600(?=000000|\.0)/g, 'G600'))).toThrow(/file:\d+: .*(?:number|truncated)/);
  });
});

test.each(['xSeries', 'esa', 'n9320', 'fieldFox', 'fsw', 'signalVu', 'emcVu', 'spa'] as const)(
  '%s shows when it is cut short',
  (family) => {
    const lines = EXPORTS[family].split('\n');
    const last = lines.findIndex((line) => /-58|-5\.8/.test(line));
    expect(() => read(lines.slice(0, last).join('\n'))).toThrow('truncated');
  },
);

test.each(['xSeries', 'fph', 'signalVu', 'dsa', 'fieldFox'] as const)('%s survives a German spreadsheet', (family) => {
  const resaved = EXPORTS[family].replaceAll(',', ';').replace(/(\d)\.(\d)/g, '$1,$2');
  expect(read(`sep=;\n${resaved}`)).toEqual(read(EXPORTS[family]));
  expect(read(resaved)).toEqual(read(EXPORTS[family]));
});

test("Anritsu's CSV reads as its .spa does", () => {
  expect(read(EXPORTS.spa.replaceAll('=', ',').replaceAll(' MHz', ' ,MHz'))).toEqual(read(EXPORTS.spa));
});

test('an Anritsu unit code that is not known leaves the unit open, and says so', () => {
  const [trace] = read(EXPORTS.spa.replace('UNITS=0', 'UNITS=3'));
  expect(trace?.unit).toBeUndefined();
  expect(trace?.notes).toContain('the file gives its level unit only as code 3');
});

test.each([
  ['LogPower(Video)', 'log-average'],
  ['Voltage', 'average'],
])("Keysight's average detector with the average type %s is %s", (type, detector) => {
  expect(read(EXPORTS.xSeries.replace('Power(RMS)', type))[0]?.detector).toBe(detector);
});

test('a blank unit stays unknown', () => {
  expect(read(EXPORTS.esa.replace('dBm,dBm,dBm', '   ,   ,   '))).toMatchObject([{ unit: undefined, levels: LEVELS }]);
});

test.each([
  [EXPORTS.xSeries.replace('Offset,0', 'Offset,-12.5'), 'level offset of -12.5 dB'],
  [EXPORTS.xSeries.replace('Off,Off,Off', 'Off,PowerDiff,Off'), 'trace maths'],
  [EXPORTS.xSeries.replace('3dB', '6dB'), 'EMI filter'],
  [EXPORTS.fsw.replace('Transducer;OFF', 'Transducer;HORN'), 'transducer'],
  [EXPORTS.fsw.replace('RMS', 'CRMS'), 'names the detector "CRMS"'],
])('notes what the analyser did to the levels (%#)', (text, note) => {
  expect(read(text)[0]?.notes.join()).toContain(note);
});

test.each([
  EXPORTS.emcVu.replace('false,true', 'true,true'),
  EXPORTS.fsw.replace('RBW;1000000,000000;Hz', 'Scan 1:\nRBW;120000;Hz\nScan 2:\nRBW;1000000;Hz'),
])('a scan whose ranges differ in RBW claims none (%#)', (text) => {
  expect(read(text)[0]).toMatchObject({ rbwHz: undefined, notes: [expect.stringContaining('range to range')] });
});

test('Rohde & Schwarz traces may stand side by side', () => {
  const text = `Type;FSV3013;\nx-Unit;Hz;\ny-Unit;dBµV/m;\nTrace;1;;Trace;4;\nDetector;RMS;;Detector;MAXPEAK;
Values;2;;Values;2;\n1000;1.5;;1000;3.5;\n2000;2.5;;2000;4.5;\n`;
  expect(read(Buffer.from(text, 'latin1'))).toMatchObject([
    { name: 'Trace 1', detector: 'rms', levels: [1.5, 2.5], unit: 'dBµV/m' },
    { name: 'Trace 4', detector: 'peak', levels: [3.5, 4.5] },
  ]);
});

test('Rigol traces may follow one another', () => {
  const second = EXPORTS.dsa.replace('Trace2', 'Trace3').replace('-41.25', '-31.00');
  expect(read(EXPORTS.dsa + second).map(({ name, levels }) => [name, levels[1]])).toEqual([
    ['Trace2', -41.25],
    ['Trace3', -31],
  ]);
});

test('a zero-span trace is refused', () => {
  expect(() => read(EXPORTS.fsw.replace('x-Unit;Hz', 'x-Unit;s'))).toThrow('zero-span');
});

test("a receiver's final measurement is left out, with a note", () => {
  expect(read(`${EXPORTS.fsw}TRACE 2 FINAL:\nValues;1;\n6500000000;-42\n`)).toEqual(
    read(EXPORTS.fsw).map((trace) => ({ ...trace, notes: ['its final measurements are left out'] })),
  );
});

test('a file of nothing but blank traces is refused', () => {
  expect(() => read(EXPORTS.esa.replace(/-\d\.\d+e\+01/g, '-2.14748e+03'))).toThrow('no trace with levels');
});

test.each([
  ['an option number that looks like data', EXPORTS.xSeries, EXPORTS.xSeries.replace('508 B25 P08 ', '508 ')],
  [
    'a setting that looks like a label',
    EXPORTS.fph,
    EXPORTS.fph.replace('Ref Offset', 'Meas,Frequency Sweep\nRef Offset'),
  ],
  ['levels without their frequencies', EXPORTS.signalVu, EXPORTS.signalVu.replace(/^(-.*),\d+$/gm, '$1')],
  ['a second window in zero span', EXPORTS.fsw, `${EXPORTS.fsw}x-Unit;s;\nTrace;1;\nValues;2;\n0;-42\n0,1;-43\n`],
])('an export with %s reads as one without', (_, plain, varied) => {
  expect(read(varied)).toEqual(read(plain));
});

test('tabs separate a file whose titles hold numbers between spaces', () => {
  const text = EXPORTS.emcVu.replace('[Results]', '[Results]\nRanges 1 and 2');
  expect(read(text.replaceAll(',', '\t'))).toEqual(read(EXPORTS.emcVu));
});
