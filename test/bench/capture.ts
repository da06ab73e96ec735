import { spawnSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, statSync, writeFileSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const COMMAND = fileURLToPath(new URL('../../dist/txbench.js', import.meta.url));
const CAPTURE_BYTES = 100e6;
const TARGET_BYTES = 300e6;
const SAMPLE_NS = 62.5;
/** Loaded ahead of the command, so that the process itself reports its peak resident memory, in kibibytes. */
const REPORT_PEAK = 'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

interface Format {
  name: string;
  header: string;
  row(atNs: number, enable: number, sync: number): string;
}

const FORMATS: Format[] = [
  {
    name: 'VCD',
    header: '$timescale 100 ps $end\n$var wire 1 ! EN $end\n$var wire 1 % SYNC $end\n$enddefinitions $end\n',
    row: (atNs, enable, sync) => `#${10 * atNs} ${enable}! ${sync}%\n`,
  },
  {
    name: 'Saleae CSV',
    header: 'Time [s],EN,SYNC\n',
    row: (atNs, enable, sync) => `${(atNs / 1e9).toFixed(9)},${enable},${sync}\n`,
  },
];

/** Writes a keyed ramp at about 10,000 sweeps a second, with jitter so that no two neighbours merge. Returns its length. */
function writeCapture(file: string, { header, row }: Format): number {
  const descriptor = openSync(file, 'w');
  let bytes = writeSync(descriptor, header + row(0, 0, 0));
  let atNs = 0;
  while (bytes < CAPTURE_BYTES) {
    let text = '';
    for (let sweep = 0; sweep < 10_000; sweep++) {
      atNs += (1600 + (sweep % 7)) * SAMPLE_NS;
      text += row(atNs, 1, 1) + row(atNs + 2 * SAMPLE_NS, 1, 0);
    }
    bytes += writeSync(descriptor, text);
  }
  closeSync(descriptor);
  return atNs;
}

function measure(folder: string, format: Format): string {
  const [capture, scenario, result] = ['capture', 'scenario.json', 'result.json'].map((name) => join(folder, name));
  const lengthNs = writeCapture(capture, format);
  const settings = {
    system: 'avis',
    duration: `${lengthNs} ns`,
    capture: { file: capture, channels: { D8: 'EN', D9: 'SYNC' } },
    radio: { kind: 'ramp-vco', from: '2950 MHz', slope: '3 MHz/us', ceiling: '3700 MHz' },
    // It stays in the field for the whole run.
    timeline: [{ at: '0 s', vehicle: { speed: '0.01 m/s', length: '4.5 m' } }],
  };
  writeFileSync(scenario, JSON.stringify(settings));
  const startMs = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['--import', REPORT_PEAK, COMMAND, 'run', scenario, '--json', result],
    { encoding: 'utf8' },
  );
  const seconds = (performance.now() - startMs) / 1e3;
  if (status !== 0) throw new Error(`the ${format.name} capture did not pass:\n${stdout}${stderr}`);
  const peakBytes = 1024 * Number(/peak (\d+)/.exec(stderr)?.[1]);
  const { checks } = JSON.parse(readFileSync(result, 'utf8')).scenarios[0];
  const slowest = checks.find(({ id }: { id: string }) => id === 'avis.sweep-rate-min').measured;
  return [
    `${format.name}, ${Math.round(statSync(capture).size / 1e6)} MB, ${Math.round(lengthNs / 1e9)} s of edges:`,
    `${seconds.toFixed(1)} s, peak memory ${Math.round(peakBytes / 1e6)} MB`,
    `(target under ${TARGET_BYTES / 1e6} MB: ${peakBytes < TARGET_BYTES ? 'met' : 'MISSED'}); slowest sweep ${Math.round(slowest)}/s`,
  ].join(' ');
}

/** Judges a 100 MB capture in each format with the built command, and reports its time and peak memory. */
export async function run(): Promise<string[]> {
  const folder = mkdtempSync(join(tmpdir(), 'txbench-capture-'));
  try {
    return FORMATS.map((format) => measure(folder, format));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
