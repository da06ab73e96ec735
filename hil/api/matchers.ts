import { CHECK_IDS, type CheckId } from '../checks/catalogue.ts';
import { formatScenario } from '../report/terminal.ts';
import type { ScenarioResult, Verdict } from '../result.ts';
import { isMapping } from '../scenario/fields.ts';
import { suggest } from '../scenario/suggest.ts';

interface Match {
  pass: boolean;
  message(): string;
}

function failure(headline: string, result: ScenarioResult): string {
  return `${headline}\n\n${formatScenario(result)}`;
}

/** Throws where nothing can be said either way, so that `.not` cannot turn it into a pass. */
function judged(received: unknown, ids: readonly CheckId[]): ScenarioResult {
  if (!isMapping(received) || !Array.isArray(received.checks)) {
    throw new TypeError(`expected the result of runScenario()${received instanceof Promise ? ': await it first' : ''}`);
  }
  const result = received as unknown as ScenarioResult;
  if (result.outcome === 'error') throw new Error(failure('the bench could not finish the run', result));
  for (const id of ids) {
    if (!CHECK_IDS.includes(id)) throw new TypeError(`there is no check "${id}": ${suggest(id, CHECK_IDS)}`);
    if (!has(result, id, 'pass') && !has(result, id, 'fail'))
      throw new Error(failure(`${id} was not assessed`, result));
  }
  return result;
}

function has(result: ScenarioResult, id: CheckId, verdict: Verdict): boolean {
  return result.checks.some((check) => check.id === id && check.verdict === verdict);
}

export function toComply(received: unknown, ...ids: CheckId[]): Match {
  const result = judged(received, ids);
  const pass = result.outcome === 'passed' && !result.checks.some(({ verdict }) => verdict === 'fail');
  return { pass, message: () => failure(`expected the transmitter ${pass ? 'not ' : ''}to comply`, result) };
}

export function toViolate(received: unknown, ...ids: CheckId[]): Match {
  const result = judged(received, ids);
  const pass =
    ids.length > 0
      ? ids.every((id) => has(result, id, 'fail'))
      : result.checks.some(({ verdict }) => verdict === 'fail');
  const which = ids.length > 0 ? ids.join(' and ') : 'a check';
  return { pass, message: () => failure(`expected ${which} ${pass ? 'not ' : ''}to fail`, result) };
}
