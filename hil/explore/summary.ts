import { counted, formatNumber } from '../format.ts';
import { checkLabel, plain } from '../report/terminal.ts';
import type { Interval } from '../scenario/fields.ts';
import { marginOf } from '../suite/shrinkage.ts';
import type { Closest, Ledger } from './ledger.ts';
import { type Space, variesAnything } from './space.ts';
import { describeTrial } from './trial.ts';

function ranged(name: string, range: Interval | undefined, unit: string, scale = 1): string[] {
  return range ? [`${name} ${formatNumber(range[0] * scale, 3)} to ${formatNumber(range[1] * scale, 3)} ${unit}`] : [];
}

function tried(space: Space, { cars, outages }: Ledger): string[] {
  if (!variesAnything(space)) return ['the scenario as written: it has no traffic to vary, and no explore block'];
  const bodies = [...ranged('at', space.speedKmh, 'km/h'), ...ranged('of', space.lengthM, 'm')].join(', ');
  return [
    ...(space.mostCars > 0 ? [`${counted(cars, 'vehicle')} ${bodies}, up to ${space.mostCars} in a run`] : []),
    ...ranged('temperature', space.temperatureC, '°C'),
    ...ranged('supply', space.supplyV, 'V'),
    ...ranged('sensor bounce', space.bounceUs, 'ms', 1e-3),
    ...(space.faults.length > 0
      ? ranged(`${counted(outages, 'fault')} (${space.faults.join(', ')}) of`, space.faultUs, 'ms', 1e-3)
      : []),
  ];
}

function leastMargin({ check, trial, runs }: Closest): string {
  if (runs === 0) return `not assessed in any run: ${check.summary}`;
  const margin = marginOf(check);
  const shown = margin ? `${margin.kind.show(margin.value)}, with ${describeTrial(trial)}` : 'passed';
  return `${shown} [${check.basis}; ${counted(runs, 'run')}]`;
}

/** What a search that found nothing tried, and how near it came. */
export function formatSearch(space: Space, ledger: Ledger): string {
  const closest = [...ledger.closest.values()];
  const width = Math.max(0, ...closest.map(({ check }) => checkLabel(check).length)) + 2;
  const silence =
    ledger.silentRuns === ledger.runs
      ? 'Nothing was emitted in any run, so this proves nothing.'
      : `${counted(ledger.silentRuns, 'run')} emitted nothing.`;
  return [
    'Tried:',
    ...tried(space, ledger).map((line) => `  ${line}`),
    'Least margins:',
    ...closest.map((each) => `  ${checkLabel(each.check).padEnd(width)}${plain(leastMargin(each))}`),
    ...(ledger.silentRuns > 0 ? [silence] : []),
  ].join('\n');
}
