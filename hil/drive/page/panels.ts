import type { Channel } from '../../../brokers/bus.ts';
import type { System } from '../../checks/catalogue.ts';
import { formatNumber } from '../../format.ts';
import { logicLane, Rows, timeAxis, violationLane } from '../../report/html/charts/columns.ts';
import { AXIS_HEIGHT, chart } from '../../report/html/charts/frame.ts';
import { spectrumChart } from '../../report/html/charts/spectrum.ts';
import { type Content, html, type Markup } from '../../report/html/markup.ts';
import { tally } from '../../report/html/outcome.ts';
import { verdictTable } from '../../report/html/verdicts.ts';
import type { CheckResult } from '../../result.ts';
import { LIVE_LANES, type Live, type LiveLane, SLOT_NS, SLOTS } from '../live.ts';
import { planFields } from './fields.ts';

/** The parts of the page that change, by the id of the element that holds each. */
export type Panels = Record<string, Markup>;

/** A tile's words for a lane that is high and low. */
const TILES: Partial<Record<LiveLane, readonly [high: string, low: string]>> = {
  vehicle: ['yes', 'no'],
  sensor: ['high', 'low'],
  transmit: ['high', 'low'],
  emitting: ['yes', 'no'],
};

/**
 * Tells what a message changes on the page. Any client of the broker may have sent it, so one that cannot be drawn
 * changes nothing; what is drawn is escaped like any other text.
 */
export function panelPainter(system: System): (channel: Channel, payload: Record<string, unknown>) => Panels {
  const planPanel = planFields(system);
  return (channel, payload) => {
    try {
      if (channel === 'state') return statePanels(payload);
      if (channel === 'verdicts') return verdictPanels(payload.checks as CheckResult[]);
      return channel === 'live' ? { ...livePanels(payload as unknown as Live), plan: planPanel(payload.plan) } : {};
    } catch {
      return {};
    }
  };
}

function tile(label: string, value: string, style: string): Markup {
  return html`<div class="tile ${style}"><span>${label}</span><b>${value}</b></div>`;
}

function statePanels({ phase, detail }: Record<string, unknown>): Panels {
  if (typeof phase !== 'string') return {};
  const style = phase === 'fault' ? 'alarm' : phase === 'armed' || phase === 'emitting' ? 'on' : '';
  return { state: tile('state', phase, style), detail: html`${typeof detail === 'string' && detail}` };
}

function verdictPanels(checks: CheckResult[]): Panels {
  const failures = checks.filter(({ verdict }) => verdict === 'fail').length;
  return {
    failures: tile('checks failing', String(failures), failures > 0 ? 'alarm' : ''),
    verdicts: html`<p>${tally({ checks, expected: [] })}</p>${verdictTable(checks, [])}`,
  };
}

function livePanels({ at, lanes, spectrum }: Live): Panels {
  const tiles = LIVE_LANES.map((name) => {
    const [lane, words] = [lanes[name], TILES[name]];
    return lane && words && tile(lane.label, words[lane.high ? 0 : 1], lane.high ? 'on' : '');
  });
  return {
    clock: html`${clockText(at)}`,
    pins: html`${tiles}`,
    history: historyChart(lanes),
    ...(spectrum && {
      age: html`${at - spectrum.at < 1 ? 'now' : `last seen ${formatNumber(at - spectrum.at, 0)} s ago`}`,
      spectrum: spectrumChart(spectrum.chart),
    }),
  };
}

function clockText(seconds: number): string {
  return new Date(seconds * 1000).toISOString().slice(11, 19);
}

function historyChart(lanes: Live['lanes']): Markup {
  const rows = new Rows();
  const traces = LIVE_LANES.map((name): Content => {
    const lane = lanes[name];
    if (!lane) return undefined;
    const levels = Array.from(lane.history.slice(-SLOTS), Number);
    return (name === 'violation' ? violationLane : logicLane)(lane.label, levels, rows.next(14));
  });
  const axis = timeAxis({ top: 4, bottom: rows.bottom }, -SLOTS * SLOT_NS, 0, 'from now');
  return chart('The latest signals', rows.bottom + AXIS_HEIGHT, [axis, traces]);
}
