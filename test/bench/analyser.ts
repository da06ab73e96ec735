/** What the level checks add to a run: their time on the run's own emissions, against the time of the whole run. */
import { fileURLToPath } from 'node:url';
import { openMemoryBus } from '../../brokers/memory-bus.ts';
import { runScenario } from '../../hil/bench/run.ts';
import { simulatedRig } from '../../hil/bench/simulated.ts';
import { levelChecks } from '../../hil/checks/levels/index.ts';
import { parseScenario } from '../../hil/scenario/load.ts';
import type { Scenario } from '../../hil/scenario/scenario.ts';
import type { AirEvent } from '../../hil/signals/air.ts';

const ORIGIN = { file: fileURLToPath(new URL('../../scenarios/bench.yaml', import.meta.url)) };

const traffic = (seconds: number): object[] =>
  Array.from({ length: seconds }, (_, second) => ({
    at: `${second + 0.05} s`,
    vehicle: { speed: `${40 + second} km/h`, length: '4.5 m' },
  }));

const reader = (firmware: string): object => ({
  system: 'avis',
  duration: '20 s',
  firmware,
  radio: { kind: 'ramp-vco', from: '2950 MHz', slope: '2.5 MHz/us', ceiling: '3700 MHz' },
  timeline: traffic(20),
});

const WORKLOADS: [name: string, board: 'emulated' | 'virtual', runs: number, scenario: object][] = [
  ['AVIS firmware, timer-driven sweep, 20 s', 'emulated', 20, reader('avis/firmware/sound.hex')],
  ['AVIS firmware, software-timed sweep, 20 s', 'emulated', 1, reader('avis-levels/firmware/jittery.hex')],
  ['AVIS model, 20 s', 'emulated', 1, { system: 'avis', duration: '20 s', timeline: traffic(20) }],
  ['AVIS model, 20 s', 'virtual', 5, { system: 'avis', duration: '20 s', timeline: traffic(20) }],
  ['AVIS model, 600 ms', 'virtual', 200, { system: 'avis', duration: '600 ms', timeline: traffic(1) }],
  [
    'UWB firmware, hopping, 20 s',
    'emulated',
    10,
    {
      system: 'uwb',
      duration: '20 s',
      firmware: 'uwb-levels/firmware/paired.hex',
      radio: {
        kind: 'pulse',
        centre: ['6300 MHz', '6500 MHz', '6800 MHz'],
        bandwidth: '500 MHz',
        density: '-38 dBm/MHz',
        prf: '64 MHz',
      },
    },
  ],
  ['UWB model, 20 s', 'emulated', 1, { system: 'uwb', duration: '20 s' }],
  ['UWB model, 20 s', 'virtual', 10, { system: 'uwb', duration: '20 s' }],
  ['UWB model, 100 ms', 'virtual', 200, { system: 'uwb', duration: '100 ms' }],
];

const ROUNDS = 5;

/** The least processor time that `work` takes in a few rounds, in milliseconds for each of `runs`. */
async function timeOf(runs: number, work: () => unknown): Promise<number> {
  let leastMs = Infinity;
  for (let round = 0; round < ROUNDS; round++) {
    const before = process.cpuUsage();
    for (let run = 0; run < runs; run++) await work();
    const { user, system } = process.cpuUsage(before);
    leastMs = Math.min(leastMs, (user + system) / 1e3 / runs);
  }
  return leastMs;
}

function analyse(scenario: Scenario, events: readonly AirEvent[]): void {
  const checks = levelChecks({ scenario, markViolation: () => {} });
  for (const event of events) checks.observe(event);
  checks.findings(scenario.durationNs);
}

export async function run(): Promise<string[]> {
  const lines = ['| run | board | events | whole run | analyser | adds |', '| --- | --- | ---: | ---: | ---: | ---: |'];
  for (const [name, board, runs, data] of WORKLOADS) {
    const scenario = parseScenario(data, ORIGIN);
    const options = { board, openRig: simulatedRig(board), openBus: async () => openMemoryBus() };
    const events: AirEvent[] = [];
    const { outcome, problems } = await runScenario(scenario, {
      ...options,
      probes: () => [{ air: (event) => events.push(event) }],
    });
    if (outcome === 'error' || events.length === 0)
      throw new Error(`${name}: ${problems.join('; ') || 'nothing was emitted'}`);
    const wholeMs = await timeOf(runs, () => runScenario(scenario, options));
    const ownMs = await timeOf(5 * runs, () => analyse(scenario, events));
    const adds = `${((100 * ownMs) / (wholeMs - ownMs)).toFixed(1)}%`;
    lines.push(
      `| ${name} | ${board} | ${events.length} | ${wholeMs.toPrecision(4)} ms | ${ownMs.toPrecision(2)} ms | ${adds} |`,
    );
  }
  return lines;
}
