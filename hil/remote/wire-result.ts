import * as z from 'zod';
import { CHECK_IDS, checksOf } from '../checks/catalogue.ts';
import { BenchError } from '../errors.ts';
import type { CheckResult, ScenarioResult } from '../result.ts';
import type { Scenario } from '../scenario/scenario.ts';
import { printable, wireText } from './wire-text.ts';

const figure = z.number().optional();

const check = z.object({
  id: z.enum(CHECK_IDS),
  clause: wireText,
  verdict: z.enum(['pass', 'fail', 'not-assessed']),
  measured: figure,
  limit: figure,
  margin: figure,
  unit: wireText.optional(),
  at: figure,
  basis: z.enum(['observed', 'modelled', 'measured', 'declared']).optional(),
  summary: wireText,
  uncertainty: figure,
  marginal: z.boolean().optional(),
  headroom: figure,
  corner: wireText.optional(),
  source: wireText.optional(),
} satisfies Record<keyof CheckResult, z.ZodType>);

/** What only the bench knows. The client fills in the rest from its own scenario. */
const findings = z.object({
  outcome: z.enum(['passed', 'failed', 'error']),
  checks: z.array(check),
  subject: wireText.optional(),
  problems: z.array(wireText),
  notes: z.array(wireText),
  assumptions: z.array(wireText),
  serial: wireText.optional(),
} satisfies Record<Exclude<keyof ScenarioResult, 'name' | 'file' | 'system' | 'expected'>, z.ZodType>);

type Findings = z.output<typeof findings>;

/** Reads what the bench at `where` sent back for a scenario. Throws BenchError unless it is whole and consistent. */
export function resultFromWire(data: unknown, scenario: Scenario, where: string): ScenarioResult {
  const parsed = findings.safeParse(data);
  const flaw = parsed.success ? contradictionIn(parsed.data, scenario) : malformation(parsed.error);
  if (!parsed.success || flaw) {
    throw new BenchError(`${where} sent a result that cannot be trusted (${flaw}): do both run the same txbench?`);
  }
  const { name, file, system, expect } = scenario;
  const subject = `${parsed.data.subject ?? 'the model'}, at ${where}`;
  return { name, file, ...parsed.data, system, subject, expected: expect.violations };
}

function malformation({ issues: [issue] }: z.ZodError): string {
  return printable(`${issue?.path.join('.') || 'result'}: ${issue?.message}`);
}

function contradictionIn({ outcome, checks, problems }: Findings, { system, expect }: Scenario): string | undefined {
  const due = checksOf(system);
  for (const { id, verdict, margin = 0, basis } of checks) {
    if (!due.includes(id)) return `${id} is no check of this system`;
    if (verdict === 'pass' && margin < 0) return `${id} passes with a negative margin`;
    if (verdict !== 'not-assessed' && !basis) return `${id} does not say what it rests on`;
  }
  if (outcome !== 'passed') return problems.length === 0 ? `it gives no reason for "${outcome}"` : undefined;
  if (problems.length > 0) return 'it passes with problems';
  for (const id of due) {
    const [found, ...more] = checks.filter((each) => each.id === id);
    if (!found || more.length > 0) return `it passes without exactly one verdict on ${id}`;
    if ((found.verdict === 'fail') !== expect.violations.includes(id))
      return `it passes though ${id} is not as expected`;
  }
  return undefined;
}
