import type { System } from '../../checks/catalogue.ts';
import type { ScenarioResult } from '../../result.ts';
import { figures } from './figures.ts';
import { type Content, html, type Markup } from './markup.ts';
import { outcomeBadge, tally } from './outcome.ts';
import type { Recording } from './recording/index.ts';
import { verdictTable } from './verdicts.ts';

export interface ReportEntry {
  result: ScenarioResult;
  /** One for each corner. None for a remote run, or a file that did not load. */
  recordings: Recording[];
}

export const SYSTEM_NAMES: Record<System, string> = { avis: 'AVIS, §15.251', uwb: 'UWB, §15.250' };

/** Scenarios are linked by their place in the run: a name is the user's text, and two may be the same. */
export function anchorOf(index: number): string {
  return `scenario-${index + 1}`;
}

export function scenarioSection({ result, recordings }: ReportEntry, index: number): Markup {
  const { name, file, outcome, system, subject, checks, expected, problems, notes, assumptions, serial } = result;
  const conditions = recordings.length > 1 ? `${recordings.length} corners` : recordings[0]?.corner;
  const facts = [system && SYSTEM_NAMES[system], subject, conditions].filter((fact) => fact !== undefined);
  return html`<section class="scenario" id="${anchorOf(index)}">
    <header><h2>${name}</h2>${outcomeBadge(outcome)}</header>
    <p class="facts"><code>${file}</code>${facts.map((fact) => html` · ${fact}`)}</p>
    <p class="tally">${tally(result)}</p>
    ${problems.length > 0 && html`<ul class="problems">${problems.map((problem) => html`<li>${problem}</li>`)}</ul>`}
    ${checks.length > 0 && verdictTable(checks, expected)}
    ${listed('What the verdicts take on trust', assumptions)}${listed('Notes', notes)}
    ${recordings.length === 0 && checks.length > 0 && html`<p class="remark">This result came without waveforms, so it has no charts.</p>`}
    ${figures(checks, recordings)}
    ${serial && html`<h3>Serial output</h3><pre class="serial">\n${serial}</pre>`}
    </section>`;
}

export function listed(title: string, items: readonly string[]): Content {
  return (
    items.length > 0 && html`<h3>${title}</h3><ul class="plain">${items.map((item) => html`<li>${item}</li>`)}</ul>`
  );
}
