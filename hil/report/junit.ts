import type { CheckResult, ScenarioResult } from '../result.ts';
import { checkLabel, checkRemark, formatScenario } from './terminal.ts';

interface Case {
  name: string;
  status?: 'failure' | 'error' | 'skipped' | undefined;
  message: string;
  detail?: string;
}

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\n': '&#10;',
  '\r': '&#13;',
};

/** XML 1.0 has no way to spell most control characters, or half a surrogate pair. */
function escaped(text: string): string {
  return text
    .replace(/(?![\t\n\r])[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '\ufffd')
    .replace(/[&<>"\n\r]/g, (special) => ENTITIES[special] ?? special);
}

function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${escaped(String(value))}"`)
    .join('');
}

function checkCase(check: CheckResult, expected: boolean): Case {
  const name = `${check.id}: ${checkLabel(check)}${expected ? ' (expected to fail)' : ''}`;
  const message = checkRemark(check, expected);
  if (check.verdict === 'not-assessed') return { name, status: 'skipped', message };
  return { name, status: (check.verdict === 'fail') === expected ? undefined : 'failure', message };
}

/** A case for each check, and one more for whatever else went wrong, so that no problem counts twice. */
function casesOf(result: ScenarioResult): Case[] {
  const checks = result.checks.map((check) => checkCase(check, result.expected.includes(check.id)));
  const told = result.checks.filter((_, index) => checks[index]?.status === 'failure').map(({ id }) => `${id} `);
  const others = result.problems.filter((problem) => !told.some((id) => problem.startsWith(id)));
  const status = result.outcome === 'error' ? 'error' : others.length > 0 ? 'failure' : undefined;
  const detail = [formatScenario(result), ...(result.serial ? ['Serial output:', result.serial] : [])].join('\n');
  return [{ name: 'runs as the scenario expects', status, message: others.join('\n'), detail }, ...checks];
}

function counts(cases: readonly Case[]): Record<string, number> {
  const count = (status: Case['status']): number => cases.filter((each) => each.status === status).length;
  return { tests: cases.length, failures: count('failure'), errors: count('error'), skipped: count('skipped') };
}

/** JUnit XML as GitLab, Jenkins and GitHub's reporters read it. A check that was not assessed is skipped, never passed. */
export function formatJunit(results: readonly ScenarioResult[]): string {
  const suites = results.map((result) => ({ result, cases: casesOf(result) }));
  const { skipped: _, ...totals } = counts(suites.flatMap(({ cases }) => cases));
  const lines = suites.flatMap(({ result, cases }) => [
    `  <testsuite${attributes({ name: result.name, file: result.file, ...counts(cases), time: 0 })}>`,
    ...cases.map(({ name, status, message, detail = message }) => {
      const body = status
        ? `<${status}${attributes({ message })}>${escaped(detail)}</${status}>`
        : `<system-out>${escaped(detail)}</system-out>`;
      return `    <testcase${attributes({ classname: result.name, name, file: result.file, time: 0 })}>${body}</testcase>`;
    }),
    '  </testsuite>',
  ]);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${attributes({ name: 'txbench', ...totals })}>`,
    ...lines,
    '</testsuites>',
    '',
  ].join('\n');
}
