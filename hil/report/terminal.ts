import { styleText } from 'node:util';
import { CHECKS } from '../checks/catalogue.ts';
import { counted, formatNumber } from '../format.ts';
import type { CheckResult, ScenarioResult, Verdict } from '../result.ts';

export interface TerminalStyle {
  colour?: boolean;
  /** The terminal's width. Without it, lines are not wrapped. */
  columns?: number | undefined;
}

type Colour = 'green' | 'red' | 'yellow' | 'dim' | 'bold';

const MARKS: Record<Verdict, [mark: string, colour: Colour]> = {
  pass: ['✓', 'green'],
  fail: ['✗', 'red'],
  'not-assessed': ['?', 'yellow'],
};

const OUTCOMES: Record<ScenarioResult['outcome'], [word: string, colour: Colour]> = {
  passed: ['PASSED', 'green'],
  failed: ['FAILED', 'red'],
  error: ['ERROR ', 'red'],
};

/** Keeps a user's text from moving the cursor, or from starting a line that a CI system would obey. */
export function plain(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, ' ').replaceAll('##[', '## [');
}

function paint(colour: Colour, text: string, style: TerminalStyle): string {
  return style.colour ? styleText(colour, text, { validateStream: false }) : text;
}

/** "§15.251(e) gating". Of several clauses it names the first. */
export function checkLabel({ id, clause }: CheckResult): string {
  return `§${clause.split(',')[0]} ${CHECKS[id].title}`;
}

/** A check's summary, and in brackets all that qualifies it. */
export function checkRemark(check: CheckResult, expected: boolean): string {
  const { verdict, summary, basis, marginal, uncertainty, unit, corner, source } = check;
  if (verdict === 'not-assessed') return `not assessed: ${summary}${corner ? ` [${corner}]` : ''}`;
  const tags = [
    basis,
    corner && `worst at ${corner}`,
    marginal &&
      `marginal: ±${Number((uncertainty ?? 0).toPrecision(2))} ${unit?.startsWith('dB') ? 'dB' : (unit ?? '')}`.trim(),
    expected && verdict === 'fail' && 'expected',
  ];
  return `${summary}${source ? `; ${source}` : ''} [${tags.filter(Boolean).join('; ')}]`;
}

/** `lead` and then `text`, wrapped to hang under its own start. */
function hang(lead: string, leadWidth: number, text: string, { columns }: TerminalStyle): string {
  const room = (columns ?? Infinity) - leadWidth - 1;
  const lines = [''];
  for (const word of plain(text).split(' ')) {
    const line = lines.pop() ?? '';
    if (line !== '' && room >= 30 && line.length + 1 + word.length > room) lines.push(line, word);
    else lines.push(line === '' ? word : `${line} ${word}`);
  }
  return lead + lines.join(`\n${' '.repeat(leadWidth)}`);
}

/** How many checks came out each way. */
function tally(checks: readonly CheckResult[]): string {
  const count = (verdict: Verdict): string => formatNumber(checks.filter((check) => check.verdict === verdict).length);
  const marginal = checks.filter((check) => check.marginal).length;
  return `${count('pass')} pass, ${count('fail')} fail, ${count('not-assessed')} not assessed${marginal ? ` (${marginal} marginal)` : ''}`;
}

export function formatHeadline(result: ScenarioResult, style: TerminalStyle = {}): string {
  const [word, colour] = OUTCOMES[result.outcome];
  const checks = result.checks.length > 0 ? paint('dim', `  ${tally(result.checks)}`, style) : '';
  return `${paint(colour, word, style)} ${paint('bold', plain(result.name), style)}${checks}`;
}

/** One scenario with a line for each check. */
export function formatScenario(result: ScenarioResult, style: TerminalStyle = {}): string {
  const ran = result.outcome !== 'error' || result.checks.some(({ verdict }) => verdict !== 'not-assessed');
  const checks = ran ? result.checks : [];
  const width = Math.max(0, ...checks.map((check) => checkLabel(check).length)) + 2;
  const remarks = (word: string, colour: Colour, texts: readonly string[]): string[] =>
    texts.map((text) => hang(`  ${paint(colour, word, style)} `, word.length + 3, text, style));
  return [
    formatHeadline(result, style),
    ...(result.subject ? [paint('dim', `  from ${plain(`${result.file}: ${result.subject}`)}`, style)] : []),
    ...checks.map((check) => {
      const [mark, colour] = MARKS[check.verdict];
      const lead = `  ${paint(colour, mark, style)} ${checkLabel(check).padEnd(width)}`;
      return hang(lead, width + 4, checkRemark(check, result.expected.includes(check.id)), style);
    }),
    ...remarks('note:', 'dim', result.notes),
    ...remarks('assumes:', 'dim', result.assumptions),
    ...remarks('problem:', 'red', result.problems),
  ].join('\n');
}

/** The closing lines of a run. */
export function formatSummary(results: readonly ScenarioResult[], style: TerminalStyle = {}): string {
  const count = (outcome: ScenarioResult['outcome']): number =>
    results.filter((result) => result.outcome === outcome).length;
  const troubled = results.length > 1 ? results.filter(({ outcome }) => outcome !== 'passed') : [];
  const errors = count('error') > 0 ? `, ${counted(count('error'), 'error')}` : '';
  return [
    ...troubled.map(({ outcome, file, problems }) => {
      const [word, colour] = OUTCOMES[outcome];
      const problem = problems[0] ?? '';
      return `${paint(colour, word, style)} ${plain(problem.startsWith(file) ? problem : `${file}: ${problem}`)}`;
    }),
    `${counted(results.length, 'scenario')}: ${count('passed')} passed, ${count('failed')} failed${errors}. Checks: ${tally(results.flatMap(({ checks }) => checks))}.`,
  ].join('\n');
}

/** How to write to a stream: colour and wrapping on a terminal, neither in a log. */
export function styleOf(stream: NodeJS.WriteStream): TerminalStyle {
  const forced = !['', '0', undefined].includes(process.env.FORCE_COLOR);
  return stream.isTTY ? { colour: stream.hasColors(), columns: stream.columns } : { colour: forced };
}
