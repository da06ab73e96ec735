import type { ScenarioResult } from '../result.ts';
import { portablePath } from '../scenario/paths.ts';
import { checkLabel, checkRemark } from './terminal.ts';

function encoded(text: string, specials: RegExp): string {
  return text.replace(specials, encodeURIComponent);
}

/** The workflow command that makes GitHub Actions show a failure on its scenario's file, which is named from `workspace`. */
export function formatAnnotation(result: ScenarioResult, workspace: string): string {
  const failures = result.checks.filter(({ id, verdict }) => verdict === 'fail' && !result.expected.includes(id));
  const message = [
    ...failures.map((check) => `${checkLabel(check)}: ${checkRemark(check, false)}`),
    ...result.problems.filter((problem) => !failures.some(({ id }) => problem === `${id} failed`)),
  ].join('\n');
  const line = message.startsWith(result.file) ? /^:(\d+):/.exec(message.slice(result.file.length))?.[1] : undefined;
  const properties = {
    file: portablePath(workspace, result.file),
    line: line ?? '1',
    title: `txbench: ${result.name}`,
  };
  const list = Object.entries(properties).map(([key, value]) => `${key}=${encoded(value, /[%\r\n:,]/g)}`);
  return `::error ${list.join(',')}::${encoded(message, /[%\r\n]/g)}`;
}
