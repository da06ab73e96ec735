import { levelChecks } from '../../../../hil/checks/levels/index.ts';
import { scenarioOf } from '../../../support/bench.ts';

/** Plays events to the level checks of a scenario. The result has each finding under its id, less the system. */
export function judged(data, events = [], context = {}) {
  const scenario = scenarioOf({ duration: '1 s', ...data });
  const marks = [];
  const markViolation = (id, startNs, endNs) => marks.push({ id, startNs, endNs });
  const checks = levelChecks({ scenario, markViolation, ...context });
  for (const event of events) checks.observe(event);
  const findings = checks.findings(Infinity);
  return {
    ...Object.fromEntries(findings.map((finding) => [finding.id.split('.')[1], finding])),
    failed: findings.filter(({ verdict }) => verdict === 'fail').map(({ id }) => id),
    findings,
    marks,
    checks,
  };
}

/** µV/m at 3 m from dBm EIRP, by E = √(30 P) / d. */
export const field = (dbm) => (1e6 * Math.sqrt(30 * 10 ** ((dbm - 30) / 10))) / 3;

/** Matches a number within a share of `wanted`. */
export const about = (wanted, share = 1e-3) => ({
  asymmetricMatch: (value) => Math.abs(value - wanted) <= Math.abs(wanted) * share,
  toString: () => `about ${wanted}`,
});
