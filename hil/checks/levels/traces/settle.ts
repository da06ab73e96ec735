import { type Finding, notAssessed } from '../../check.ts';
import type { Level } from '../verdict.ts';
import { remarks } from '../wording.ts';

/** What the attached traces say of one check. */
export interface Traced {
  finding: Finding;
  /** The reading behind a pass or a failure. */
  level?: Level;
  /** They neither pass nor fail it, but hold a reading over the limit that may be a true one. */
  alarming?: boolean;
}

/** A trace shows the hardware at one time, and the model this run of the firmware, so a failure in either stands. */
export function settle(modelled: Finding, traced: Traced | undefined): Finding {
  if (!traced) return modelled;
  const { finding, alarming } = traced;
  if (finding.verdict === 'fail' || modelled.verdict === 'not-assessed') return finding;
  if (modelled.verdict === 'fail') {
    const discord =
      finding.verdict === 'pass' && 'the traces pass, so they miss this or the radio is described wrongly';
    return { ...modelled, summary: remarks(modelled.summary, discord) };
  }
  if (finding.verdict === 'pass') return { ...finding, summary: remarks(finding.summary, 'the model passes too') };
  if (alarming) return notAssessed(modelled.id, remarks(finding.summary, 'the model alone passes'));
  return { ...modelled, summary: remarks(modelled.summary, finding.summary) };
}
