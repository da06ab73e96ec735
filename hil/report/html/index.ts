import { HATCHING } from './charts/frame.ts';
import { html, styleElement } from './markup.ts';
import { type ReportEntry, scenarioSection } from './scenario.ts';
import { reportStyle } from './style.ts';
import { headline, summarySection } from './summary.ts';

export { type Recording, reportProbe } from './recording/index.ts';

/** Every text is escaped; this holds as well, in case one is ever missed. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'";

const GLOSSARY = html`<dl>
  <dt>observed</dt><dd>rests on pins and bus</dd>
  <dt>modelled</dt><dd>rests on a model of the radio or antenna</dd>
  <dt>measured</dt><dd>rests on an instrument's trace</dd>
  <dt>declared</dt><dd>rests on the scenario's word</dd>
  <dt>marginal</dt><dd>the margin is smaller than the uncertainty</dd>
  <dt>not assessed</dt><dd>not observed, and so not shown to comply</dd>
  </dl>`;

/** One page without scripts or links to other files. The same results give the same bytes. */
export function renderReport(entries: readonly ReportEntry[]): string {
  const results = entries.map(({ result }) => result);
  const only = results.length === 1 ? results[0] : undefined;
  return html`<!doctype html>
    <html lang="en"><head><meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${POLICY}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${only ? `${only.name}: ${only.outcome}` : headline(results)} · txbench</title>
    <link rel="icon" href="data:,">
    ${styleElement(reportStyle())}</head>
    <body>${HATCHING}
    <header class="masthead"><h1>txbench report</h1><p>FCC 47 CFR Part 15 · pre-compliance evidence, not certification</p></header>
    <main>${!only && summarySection(results)}${entries.map(scenarioSection)}</main>
    <footer>${GLOSSARY}<p>A negative margin is a violation; a value exactly at its limit passes.</p></footer>
    </body></html>
  `.text;
}
