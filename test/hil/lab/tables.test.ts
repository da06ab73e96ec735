import { expect, test } from 'vitest';
import { readTraces } from '../../../hil/lab/index.ts';
import { unitInLabel } from '../../../hil/lab/units.ts';
import { FREQUENCIES_HZ, LEVELS, MSI } from './exports.ts';
import { folder, saved } from './files.ts';

const HEADER = 'Frequency (MHz),Level (dBm)\n';
const ROWS = '6400,-60.5\n6500,-41.25\n6600,-58\n';

test.each(
  Object.entries({
    commas: HEADER + ROWS,
    'semicolons and decimal commas': 'Frequenz [GHz];Pegel [dBm]\n6,4;-60,5\n6,5;-41,25\n6,6;-58\n',
    'tabs and decimal commas': 'f/GHz\tP/dBm\n6,400\t-60,5\n6,500\t-41,25\n6,600\t-58\n',
    bars: 'freq_khz|level_dbm\n6400000|-60.5\n6500000|-41.25\n6600000|-58\n',
    spaces: 'Frequency (MHz) Peak level (dBm)\n6400 -60.5\n6500 -41.25\n6600 -58\n',
    'aligned columns':
      '  No.  Frequency in MHz   Level in dBm\n  1  6400   -60.5\n  2  6500  -41.25\n  3  6600     -58\n',
    'spaces and decimal commas': '# freq_GHz level_dBm\n6,4 -60,5\n6,5 -41,25\n6,6 -58\n',
    'quoted decimal commas': '"Frequency, GHz","Level, dBm"\n"6,4","-60,5"\n"6,5","-41,25"\n"6,6","-58"\n',
    'thousands marked by commas': `${HEADER}"6,400",-60.5\n"6,500",-41.25\n"6,600",-58\n`,
    'thousands marked by points': 'Hz;dBm\n6.400.000.000;-60,5\n6.500.000.000;-41,25\n6.600.000.000;-58\n',
    'thousands marked by spaces': 'MHz;dBm\n6 400,0;-60,5\n6\u202f500,0;-41,25\n6\u00a0600,0;-58\n',
    'true minus signs and exponents': 'FrequencyHz,LevelDbm\n6.4E+09,−60.5\n+6.5e9,−4.125E1\n6.6e9,−58.\n',
    'level first': 'Level (dBm),Frequency (MHz)\n-60.5,6400\n-41.25,6500\n-58,6600\n',
    'falling frequency': `${HEADER}6600,-58\n6500,-41.25\n6400,-60.5\n`,
    'units in a row of their own': `Frequency,Level\n[MHz],[dBm]\n${ROWS}`,
    'units in the cells': '6400 MHz -60.5 dBm\n6.5 GHz -41.25 dBm\n6600000 kHz -58 dBm\n',
    'a title, comments and a footer': `Tag 7 at 3 m, 2024\n,\n${HEADER}6400,-60.5\n# re-cabled\n,\n6500,-41.25\n6600,-58\nEnd of data\n`,
    'an index, a limit and a verdict': `#,Frequency (MHz),Limit (dBm),Level (dBm),Margin (dB),Result
0,6400,-41.3,-60.5,19.2,pass\n1,6500,-41.3,-41.25,-0.05,fail\n2,6600,-41.3,-58,16.7,pass\n`,
    'an unnamed index and a time':
      ',Time,Freq (MHz),dBm\n0,10:00:01,6400,-60.5\n1,10:00:02,6500,-41.25\n2,10:00:03,6600,-58\n',
    'an empty first column': ',Frequency (MHz),Level (dBm)\n,6400,-60.5\n,6500,-41.25\n,6600,-58\n',
    'an empty trace first': 'MHz,A (dBm),B (dBm),C (dBm)\n6400,,0,-60.5\n6500,,0,-41.25\n6600,,0,-58\n',
    'a rule under its labels': `${HEADER}---,---\n${ROWS}`,
    'a title that is no header': 'Scan 6.5 GHz\n6400MHz -60.5dBm\n6500MHz -41.25dBm\n6600MHz -58dBm\n',
    'a declared separator': 'sep=:\nMHz:dBm\n6400:-60.5\n6500:-41.25\n6600:-58\n',
  }),
)('reads a table with %s', (_, text) => {
  expect(readTraces(saved(text))).toMatchObject([{ frequenciesHz: FREQUENCIES_HZ, levels: LEVELS, unit: 'dBm' }]);
});

test.each([
  ['Field (dBµV/m)', 'dBµV/m'],
  ['E [dB(uV/m)]', 'dBuV/m'],
  ['level_dbuv_m', 'dbuv_m'],
  ['PSD (dBm/MHz)', 'dBm/MHz'],
  ['PSD (dBm / MHz)', 'dBm/MHz'],
  ['EIRP dBm in 1 MHz', 'dBm'],
  ['Level V', undefined],
  ['Level (V)', 'V'],
  ['Level (dBFS)', undefined],
])('finds the unit in "%s"', (label, unit) => {
  expect(unitInLabel(label)).toBe(unit);
});

test('a frequency on a band edge is exact', () => {
  expect(readTraces(saved('GHz,dBm\n4.1,-50\n8.2,-50\n'))[0]?.frequenciesHz).toEqual([4_100_000_000, 8_200_000_000]);
});

test.each([
  '# RBW 1 MHz, detector RMS, sweep time: 2 s\n',
  'RBW=1MHz Detector=RMS\nSWT = 2000 ms\n',
  'RBW (kHz),1000\nDetector,rms\nSweep time,2,s\n',
])('reads settings that a person wrote above a table (%#)', (settings) => {
  expect(readTraces(saved(settings + HEADER + ROWS))).toMatchObject([
    { rbwHz: 1e6, detector: 'rms', sweepTimeNs: 2e9 },
  ]);
});

test('an RBW without a unit is not taken for hertz beside megahertz', () => {
  expect(readTraces(saved(`RBW,1\n${HEADER}${ROWS}`))[0]?.rbwHz).toBeUndefined();
});

test('columns named for detectors have them', () => {
  const traces = readTraces(saved('MHz,Peak (dBuV/m),QP (dBuV/m),Average (dBuV/m)\n30,40.5,35,30\n40,41,36,31\n'));
  expect(traces.map(({ detector }) => detector)).toEqual(['peak', 'quasi-peak', undefined]);
});

test('traces side by side may differ in length', () => {
  const traces = readTraces(saved('MHz,dBm,GHz,dBm\n1,-1.5,1,-4\n2,-2,2,-5\n,,3,-6\n'));
  expect(traces).toMatchObject([{ frequenciesHz: [1e6, 2e6], notes: [] }, { frequenciesHz: [1e9, 2e9, 3e9] }]);
});

test('a sweep that was cut short covers only what it swept, and says so', () => {
  expect(readTraces(saved(`${HEADER}${ROWS}6700,-1000\n6800,\n`))).toMatchObject([
    { frequenciesHz: FREQUENCIES_HZ, notes: ['2 points with no reading at its ends are left out'] },
  ]);
});

test('the caller may supply the units that a table lacks', () => {
  const file = saved(ROWS);
  expect(() => readTraces(file)).toThrow('does not say in what unit its frequencies are');
  expect(readTraces(file, { frequency: 'MHz' })).toMatchObject([{ frequenciesHz: FREQUENCIES_HZ, unit: undefined }]);
  expect(readTraces(file, { frequency: 'MHz', level: 'dBµV' })[0]?.unit).toBe('dBµV');
});

test('but not contradict those that it has', () => {
  expect(() => readTraces(saved(HEADER + ROWS), { frequency: 'kHz' })).toThrow('in MHz, not in kHz');
  expect(() => readTraces(saved(HEADER + ROWS), { level: 'dBµV' })).toThrow('in dBm, not in dBµV');
});

test('figures too large for any unit but hertz are hertz, with a note', () => {
  expect(readTraces(saved('1,-60.5,6.4e9\n2,-41.25,6.5e9\n3,-58,6.6e9\n'))).toMatchObject([
    {
      frequenciesHz: FREQUENCIES_HZ,
      levels: LEVELS,
      unit: undefined,
      notes: ['not read as levels: column 1', expect.stringContaining('any but Hz')],
    },
  ]);
});

test.each([
  ['', 'file: the file is empty'],
  ['Dear Sir,\nplease find attached\n', 'no rows of two or more numbers'],
  [HEADER, 'no rows of two or more numbers'],
  ['Time (s),Volts (V)\n0.1,2.5\n0.2,2.6\n', 'not frequency'],
  [`${HEADER}6400,-60.5\n`, 'only one frequency'],
  [`${HEADER}6400,-60.5\n6600,-58\n6500,-41.25\n6700,-70\n`, 'file:4: the frequencies of Level are out of order'],
  [`${HEADER}6400,-60.5\n6500,NaN\n6600,-58\n`, 'file:3: Level has no reading'],
  [`${HEADER}6400,-60.5\noverload\n6600,-58\n`, 'file:3: "overload" stands among the data'],
  [`${HEADER}64O0,-30.5\n6500,-41.25\n6600,-58\n`, 'file:2: "64O0,-30.5" stands among the data'],
  [`${HEADER}6400,-60.5\n6500,-41.25\nx600,-8\n`, 'file:4: "x600,-8" stands among the data'],
  [`${HEADER}about 6400,-30.5\n6500,-41.25\n6600,-58\n`, 'file:2: "about 6400,-30.5" stands among the data'],
  [`${HEADER}6400,-60.5\n#DIV/0!,-1\n6600,-58\n`, 'file:3: "#DIV/0!,-1" stands among the data'],
  [`${HEADER}${ROWS}NaN,-1\n`, 'file:5: "NaN,-1" stands among the data'],
  [`${HEADER}6400,5,-60,5\n6500,5,-41,25\n`, 'commas seem to both separate them and mark decimals'],
  [`${HEADER}6400,-60,5\n6500,-41,25\n`, 'commas seem to both separate them and mark decimals'],
  ['MHz\tdBm\n6,400\t-60\n6,500\t-41\n', 'file:2: "6,400" is ambiguous'],
  ['6400 MHz,-60 dBm\n6500 MHz,66 dBuV\n', "file:2: the level's unit changes"],
  [MSI, 'an antenna pattern, not a spectrum trace'],
  ['PK\x03\x04 and so on', 'a zip archive'],
  [':100000000C9434000C943E000C943E000C943E0082\n', 'a firmware image'],
  ['\x01\x02\x03\x04'.repeat(100), 'a binary file'],
])('refuses what it cannot be sure of (%#)', (text, cause) => {
  expect(() => readTraces(saved(text))).toThrow(cause);
});

test('names a path that is no file', () => {
  expect(() => readTraces(folder)).toThrow('a folder, not a file');
  expect(() => readTraces(`${folder}/absent.csv`)).toThrow('absent.csv: no such file');
});

test.each([
  ['# RBW 1 MHz, detector RMS, trace mode average', { mode: 'average' }],
  ['# detector RMS, trace mode clear write', { detector: 'rms', mode: 'clear-write' }],
  ['# RBW 1 MHz, sweep time 100 s', { rbwHz: 1e6, sweepTimeNs: 100e9 }],
  ['"# VBW 10 kHz"," max hold"', { vbwHz: 1e4, mode: 'max-hold' }],
  ['# dwell 10 ms', { sweepTimeNs: 30e6 }],
  ['# Averaging: On\n# Average Count: 100', { mode: 'average' }],
  ['# 100 averages', { mode: 'average' }],
  ['Averaging,Off\nAverage Count,100', { mode: undefined }],
  ['Average Count,100\nTrace Type,Maxhold', { mode: 'max-hold' }],
  ['# 1 MHz RBW, 10 kHz VBW, RMS detector, max hold', { rbwHz: 1e6, vbwHz: 1e4, detector: 'rms', mode: 'max-hold' }],
  ['# RBW 1 MHz detector RMS VBW 10 kHz', { rbwHz: 1e6, vbwHz: 1e4, detector: 'rms' }],
  ['# detector peak max hold', { detector: 'peak', mode: 'max-hold' }],
  ['# Resolution bandwidth 1 MHz; video bandwidth 30 kHz', { rbwHz: 1e6, vbwHz: 3e4 }],
  ['Trace Mode,View', { mode: 'other', notes: ['the file names the trace mode "View"'] }],
  ['VBW,10', { vbwHz: undefined, notes: [expect.stringContaining('VBW, "10", is not read')] }],
])('does not overlook the settings in "%s"', (settings, wanted) => {
  expect(readTraces(saved(`${settings}\n${HEADER}${ROWS}`))).toMatchObject([wanted]);
});

test('reads settings under a table, where its header does not give them', () => {
  expect(readTraces(saved(`# RBW 1 MHz\n${HEADER}${ROWS}# RBW 3 MHz, VBW 10 kHz\n`))).toMatchObject([
    { rbwHz: 1e6, vbwHz: 1e4 },
  ]);
});

test.each(['Corrected (dBm)', 'Corrected', 'Corrected (dB)', 'With cable loss (dBm)', 'Updated (dBm)', 'Max hold'])(
  'a column headed "%s" is a trace',
  (label) => {
    const traces = readTraces(saved(`MHz,Raw (dBm),${label}\n6400,-60.5,-50.5\n6500,-41,-31\n`));
    expect(traces.map(({ levels }) => levels[1])).toEqual([-41, -31]);
  },
);

test('every column of numbers that is no trace is named', () => {
  const text = 'MHz,Level (dBm),Correction (dB),Limit (dBm),Temp,Spare (dBm)\n1,-60.5,3,-41,20,0\n2,-50,3,-41,21,0\n';
  expect(readTraces(saved(text))).toMatchObject([
    { notes: ['not read as levels: "Correction (dB)", "Limit (dBm)", "Temp"', 'left out as empty: "Spare"'] },
  ]);
});
