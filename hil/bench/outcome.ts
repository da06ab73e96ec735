import { CrashError, causeOf } from '../errors.ts';
import type { CheckResult, ScenarioResult } from '../result.ts';
import type { Conditions, Scenario } from '../scenario/scenario.ts';
import { cornerName, worse } from './corners.ts';
import { resultsOf, withoutPass } from './results.ts';
import type { RigReport } from './rig.ts';

export interface CornerRun {
  conditions: Conditions;
  /** Absent if the rig could not be set up. */
  report: RigReport | undefined;
  /** What ended the run early. */
  mishap?: Error;
}

export const SILENCE = 'nothing was emitted, which proves nothing: if silence is the point, set expect.emits to false';

/** Puts the corners' verdicts together and holds them against what the scenario expects. */
export function conclude(scenario: Scenario, subject: string, runs: readonly CornerRun[]): ScenarioResult {
  const several = scenario.corners.length > 1;
  const gather = (linesOf: (run: CornerRun) => readonly string[] | undefined): string[] => {
    const lines = runs.map((run) => linesOf(run) ?? []);
    const labelled = runs.flatMap(({ conditions }, index) =>
      (lines[index] ?? []).map((line) => {
        const everywhere = runs.length > 1 && lines.every((others) => others.includes(line));
        return several && !everywhere ? `${line} [${cornerName(conditions)}]` : line;
      }),
    );
    return [...new Set(labelled)];
  };
  const mishaps = runs.flatMap(({ mishap }) => mishap ?? []);
  const checks = worstChecks(scenario, runs, mishaps.length > 0);
  const problems = [
    ...gather((run) => (run.mishap ? [causeOf(run.mishap)] : run.report && unmetIn(scenario, run.report))),
    ...surprises(scenario, checks, mishaps.length > 0),
  ];
  const broken = mishaps.some((mishap) => !(mishap instanceof CrashError));
  return {
    name: scenario.name,
    file: scenario.file,
    outcome: broken ? 'error' : problems.length > 0 ? 'failed' : 'passed',
    checks,
    system: scenario.system,
    subject,
    expected: scenario.expect.violations,
    problems,
    notes: gather((run) => run.report?.notes),
    assumptions: [...new Set(runs.flatMap((run) => run.report?.assumptions ?? []))],
    serial: (runs.find((run) => run.mishap || run.report?.checks.some(({ verdict }) => verdict === 'fail')) ?? runs[0])
      ?.report?.serial,
  };
}

/** The result of a file that could not be run at all. */
export function errorResult(file: string, error: unknown): ScenarioResult {
  return {
    name: file,
    file,
    outcome: 'error',
    checks: [],
    expected: [],
    problems: causeOf(error).split('\n'),
    notes: [],
    assumptions: [],
  };
}

function worstChecks(scenario: Scenario, runs: readonly CornerRun[], cutShort: boolean): CheckResult[] {
  const corners = runs.flatMap(({ conditions, report }) =>
    (report?.checks ?? []).map((check) =>
      scenario.corners.length > 1 ? { ...check, corner: cornerName(conditions) } : check,
    ),
  );
  return resultsOf(scenario.system, [], 'the run did not start').map((unrun) => {
    const [first = unrun, ...others] = corners.filter(({ id }) => id === unrun.id);
    const worst = others.reduce(worse, first);
    return cutShort ? withoutPass(worst, 'the run ended early') : worst;
  });
}

function unmetIn({ expect, subject }: Scenario, { emitted, unmet }: RigReport): string[] {
  if (subject.kind === 'traces' || emitted === expect.emits) return unmet;
  const surprise = emitted ? 'it emitted, and the scenario expects silence' : SILENCE;
  return [surprise, ...unmet];
}

function surprises({ expect, subject }: Scenario, checks: readonly CheckResult[], cutShort: boolean): string[] {
  const problems = checks.flatMap(({ id, verdict }) => {
    const expected = expect.violations.includes(id);
    if (verdict === 'fail') return expected ? [] : [`${id} failed`];
    return expected && !cutShort
      ? [`${id} was expected to fail, and ${verdict === 'pass' ? 'passed' : 'was not assessed'}`]
      : [];
  });
  if (subject.kind === 'traces' && !cutShort && !checks.some(({ basis }) => basis === 'measured')) {
    problems.push('the traces settle no check, which proves nothing');
  }
  return problems;
}
