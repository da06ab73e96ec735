/** The verdicts that are frequencies, from attached traces. */
import { STANDARD_RBW_HZ } from '../../../analyser/filter.ts';
import { overlap } from '../../../analyser/ranges.ts';
import type { CheckId } from '../../catalogue.ts';
import { type Finding, notAssessed } from '../../check.ts';
import { leastMargin } from '../verdict.ts';
import { type Remark, reasoned, remarks } from '../wording.ts';
import { fitnessOf, isSharp, type Procedure } from './fitness.ts';
import type { Hump } from './fundamental.ts';
import { caveats } from './levels.ts';
import type { Traced } from './settle.ts';
import { holds, stepAt } from './shape.ts';

/** One of the checks that are read from a hump's frequencies. */
export interface Gauge {
  id: CheckId;
  procedure: Procedure;
  judge(hump: Hump): Finding;
  /** More of the emission could only make it worse, so a part of it can fail. */
  failsOnPart?: boolean;
}

/** What one hump shows. */
interface Outcome {
  hump: Hump;
  finding: Finding;
  /** It settles nothing, but looks like a failure. */
  alarming?: boolean;
}

function outcomeOf(hump: Hump, { id, procedure, judge, failsOnPart = false }: Gauge): Outcome {
  const { survey, whole, pieces, top } = hump;
  const fitness = fitnessOf(survey, { rbwHz: STANDARD_RBW_HZ, detector: 'peak' }, procedure);
  const reasons = new Set([...fitness.low, ...fitness.high]);
  // With other settings, only the main stretch is surely the fundamental's.
  const finding = judge(reasons.size > 0 ? { ...hump, ...pieces.find((piece) => holds(piece, top.hertz)) } : hump);
  const outside = failsOnPart && finding.verdict === 'fail' && (whole || hump.crested);
  if (!whole && !outside) reasons.add('the emission does not fall far enough within its span');
  // No setting of the analyser moves a whole emission out of the band.
  if (reasons.size > 0 && !(outside && hump.stray)) {
    const flaw = `${survey.name} cannot settle it, since ${reasoned(reasons)}`;
    const alarming = outside && isSharp(survey) && -(finding.margin ?? 0) > stepAt(survey, top.hertz);
    return { hump, finding: notAssessed(id, remarks(flaw, alarming && `in it, ${finding.summary}`)), alarming };
  }
  if (finding.verdict === 'not-assessed') return { hump, finding, alarming: true };
  const rough = reasons.size > 0 && `a rough figure, since ${reasoned(reasons)}`;
  const cut = !whole && 'the emission goes on past the end of the trace';
  return { hump, finding: withResolution(finding, hump, [rough, cut, ...caveats(survey, fitness)]) };
}

/** The worst finding on the humps that were measured with a peak detector in 1 MHz, as bandwidths are. */
export function bandwidthVerdict(humps: readonly Hump[], gauge: Gauge): Traced | undefined {
  if (humps.length === 0) return undefined;
  const outcomes = humps.map((hump) => outcomeOf(hump, gauge));
  const settled = outcomes.filter(({ finding }) => finding.verdict !== 'not-assessed');
  // A proper measurement of the same emission answers an alarm.
  const alarms = outcomes.filter(({ hump, alarming }) => alarming && !settled.some((each) => overlap(each.hump, hump)));
  const worst = leastMargin(settled.map(({ finding }) => finding));
  if (worst && (worst.verdict === 'fail' || alarms.length === 0)) return { finding: worst };
  const flaws = (alarms.length > 0 ? alarms : outcomes).map(({ finding }) => finding.summary);
  return { finding: notAssessed(gauge.id, remarks(...flaws)), alarming: alarms.length > 0 };
}

/** A frequency read from a trace is as uncertain as its points are far apart. */
function withResolution(finding: Finding, { survey, top }: Hump, more: Remark[]): Finding {
  const uncertainty = stepAt(survey, top.hertz);
  const marginal = Math.abs(finding.margin ?? 0) < uncertainty;
  return { ...finding, uncertainty, marginal, summary: remarks(finding.summary, `from ${survey.name}`, ...more) };
}
