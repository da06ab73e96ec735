import { onTestFinished } from 'vitest';
import { parseBrokerUrl } from '../../../brokers/address.ts';
import { CHECKS, checksOf } from '../../../hil/checks/catalogue.ts';
import { offerBench } from '../../../hil/remote/server.ts';
import { parseScenario } from '../../../hil/scenario/load.ts';

export function scenarioNamed(name, more = {}) {
  return parseScenario({ system: 'avis', duration: '100 ms', ...more }, { file: `private/${name}.yaml` });
}

export function passingResult() {
  const checks = checksOf('avis').map((id) => ({
    id,
    clause: CHECKS[id].clause,
    verdict: 'pass',
    basis: 'observed',
    margin: 1,
    summary: 'fine',
  }));
  return { outcome: 'passed', checks, subject: 'a stand-in', problems: [], notes: [], assumptions: [] };
}

/** A bench whose runs last until the test finishes them, or they are stopped. */
export async function standInBench(url, name = 'lab') {
  const runs = [];
  const log = [];
  const lost = [];
  const run = (scenario, { signal, onProgress }) =>
    new Promise((resolve) => {
      const finish = (changes = {}) => resolve({ ...passingResult(), notes: [scenario.name], ...changes });
      runs.push({ name: scenario.name, signal, onProgress, finish });
      signal.addEventListener('abort', () => finish({ outcome: 'error', problems: ['interrupted'] }));
    });
  const bench = await offerBench({
    address: parseBrokerUrl(url),
    name,
    run,
    log: (line) => log.push(line),
    onLost: (error) => lost.push(error),
  });
  onTestFinished(() => bench.close());
  return { bench, runs, log, lost };
}
