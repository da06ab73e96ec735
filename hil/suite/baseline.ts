import * as z from 'zod';
import { causeOf, InputError } from '../errors.ts';
import { MEBIBYTE, readInput } from '../files/read.ts';
import { decodeText } from '../files/text.ts';
import type { CheckResult, ScenarioResult } from '../result.ts';
import { type Allowance, shrinkage } from './shrinkage.ts';

const MAX_BYTES = 256 * MEBIBYTE;

/** Only what a comparison needs, so that a file with more in it still opens. */
const resultFile = z.object({
  format: z.literal(1, 'this txbench reads format 1'),
  scenarios: z.array(
    z.object({
      name: z.string(),
      file: z.string(),
      checks: z.array(
        z.object({
          id: z.string(),
          verdict: z.string(),
          measured: z.number().nullish(),
          margin: z.number().nullish(),
          headroom: z.number().nullish(),
          unit: z.string().nullish(),
        }),
      ),
    }),
  ),
});

export type Baseline = z.output<typeof resultFile>['scenarios'];

export type BaselineCheck = Baseline[number]['checks'][number];

export function readBaseline(file: string): Baseline {
  const text = decodeText(readInput(file, 'a result file', MAX_BYTES));
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    throw new InputError(
      `a baseline is a file written by --json, and this is not JSON: ${causeOf(error).replace(/\s+/g, ' ')}`,
      { file },
    );
  }
  const parsed = resultFile.safeParse(data);
  if (parsed.success) return parsed.data.scenarios;
  const [issue] = parsed.error.issues;
  throw new InputError(`this is not a result written by --json: ${issue?.path.join('.')}: ${issue?.message}`, { file });
}

/** The same scenario is known by its file and name, or by either if that is unambiguous. */
function counterpart(baseline: Baseline, { name, file }: ScenarioResult): Baseline[number] | undefined {
  const sameFile = baseline.filter((earlier) => earlier.file.replaceAll('\\', '/') === file.replaceAll('\\', '/'));
  const sameName = baseline.filter((earlier) => earlier.name === name);
  return [sameName.filter((earlier) => sameFile.includes(earlier)), sameName, sameFile].find(
    (found) => found.length === 1,
  )?.[0];
}

function regression(before: BaselineCheck | undefined, now: CheckResult, allowance: Allowance): string | undefined {
  if (before?.verdict !== 'pass' || now.verdict === 'fail') return undefined;
  if (now.verdict === 'not-assessed') return `${now.id} passed in the baseline, and is no longer assessed`;
  const lost = shrinkage(before, now, allowance);
  return lost && `${now.id}'s margin has shrunk ${lost}`;
}

/** The result, failed if a check that passed in the baseline has lost more margin than allowed, or is not assessed. */
export function againstBaseline(result: ScenarioResult, baseline: Baseline, allowance: Allowance): ScenarioResult {
  if (result.outcome === 'error') return result;
  const earlier = counterpart(baseline, result);
  if (!earlier)
    return { ...result, notes: [...result.notes, 'not compared: the baseline does not have this scenario'] };
  const problems = result.checks.flatMap(
    (check) =>
      regression(
        earlier.checks.find(({ id }) => id === check.id),
        check,
        allowance,
      ) ?? [],
  );
  return problems.length === 0 ? result : { ...result, outcome: 'failed', problems: [...result.problems, ...problems] };
}
