import type { System } from '../../checks/catalogue.ts';
import { HATCHING } from '../../report/html/charts/frame.ts';
import { html } from '../../report/html/markup.ts';
import { SYSTEM_NAMES } from '../../report/html/scenario.ts';
import { field } from './fields.ts';

/** What the page says of a drive, and never changes. */
export interface Heading {
  name: string;
  system: System;
  /** What is under test and on what, the conditions, and where to reach it over MQTT. */
  facts: readonly string[];
}

/** The page without its panels, which the browser's script fills in by id. Each form is one command. */
export function pageShell({ name, system, facts }: Heading): string {
  const vehicle = html`<form data-command="vehicle"><h3>Vehicle</h3>
    <div class="fields">${field('speed', '30 km/h')}${field('length', '4.5 m')}</div>
    <button>Send a vehicle</button><output></output></form>`;
  return html`<!doctype html>
    <html lang="en"><head><meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${name} · txbench drive</title><link rel="icon" href="data:,">
    <link rel="stylesheet" href="page.css"><script type="module" src="page.js"></script></head>
    <body class="drive">${HATCHING}
    <header class="masthead"><h1>txbench drive</h1><p>${[SYSTEM_NAMES[system], ...facts].join(' · ')}</p><b id="clock"></b></header>
    <p id="notice" role="alert">Connecting…</p>
    <main><aside>
      <form data-command="disarm"><h3>Transmitter</h3>
        <div class="fields"><button value="arm">Arm</button><button value="disarm" class="stop">Disarm</button></div>
        <output></output></form>
      ${system === 'avis' && vehicle}
      <form data-command="configure"><h3>Plan</h3><div class="fields" id="plan"></div>
        <button>Change the plan</button><output></output></form>
      <form data-command="save"><h3>This drive</h3><button>Save as a scenario</button><output></output></form>
    </aside><div class="view">
      <div class="tiles"><div id="state" aria-live="polite"></div><div id="pins"></div><div id="failures"></div></div>
      <p id="detail"></p><div id="history"></div>
      <h3>Spectrum against the mask <span class="faint" id="age"></span></h3>
      <div id="spectrum"><p class="blank">Nothing has been emitted yet.</p></div>
      <h3>Verdicts so far</h3><div id="verdicts"></div>
    </div></main></body></html>
  `.text;
}
