import { AVIS_BANDS, type Band } from '../../../../firmware-model/part15/bands.ts';
import { AVIS_SEARCH } from '../../../../firmware-model/part15/limits.ts';
import type { Receiver } from '../../../analyser/emitters.ts';
import { STANDARD_RBW_HZ } from '../../../analyser/filter.ts';
import { hull } from '../../../analyser/ranges.ts';
import type { Scenario } from '../../../scenario/scenario.ts';
import { type Chart, gridOver, holdOf, markersOf, type Reading, spectrumOf, traceSpectrum } from '../chart.ts';
import type { Point, Spectrum } from '../exhibits.ts';
import { AVIS_LIMITS_DBM, avisMask, outOfSweepMask, peakMask, RESTRICTED_MASK } from '../masks.ts';
import type { Survey } from '../traces/fitness.ts';
import type { AvisSpectrum } from './emissions.ts';

const UNIT = 'µV/m';
const AVERAGE: Receiver = { rbwHz: STANDARD_RBW_HZ, detector: 'average' };
const RESTRICTED = { label: 'restricted bands, §15.205', mask: RESTRICTED_MASK };

/** The chart of the fundamental shows a tenth of its span to each side, and at least this. */
const LEAST_SURROUND_HZ = 15e6;

function limitsFor(swept: readonly Band[], limitDbm: number = AVIS_LIMITS_DBM.anyDirection): Chart['masks'] {
  const inSweep = avisMask(swept, limitDbm);
  return [
    { label: 'average limit, §15.251(b)', mask: [...inSweep, ...outOfSweepMask(swept)] },
    { label: 'peak limit, §15.35(b)', mask: peakMask(inSweep) },
  ];
}

/** Undefined if nothing was emitted. */
export function fundamentalSpectrum(spectrum: AvisSpectrum, { method, antenna }: Scenario): Spectrum | undefined {
  const { fundamental, reading } = spectrum;
  if (!reading) return undefined;
  const { fromHz, toHz } = hull(fundamental);
  const surroundHz = Math.max(LEAST_SURROUND_HZ, (toHz - fromHz) / 10);
  const span = { fromHz: Math.max(fromHz - surroundHz, fromHz / 2), toHz: toHz + surroundHz };
  const hertz = gridOver(span, reading.probesHz());
  const running = (detector: 'average' | 'peak', over: string): Reading => ({
    label: `running, ${detector}`,
    settings: `RBW 1 MHz, ${detector} detector, ${over}, sweep running`,
    basis: 'modelled',
    judged: detector === 'average' && method.sweep === 'running',
    hertz,
    levelsDbm: reading.trace(detector, hertz).map((dbm) => dbm + antenna.gainDbi),
  });
  const stopped: Reading = {
    label: 'stopped',
    settings: 'RBW 1 MHz, average detector, sweep stopped at each frequency in turn',
    basis: 'modelled',
    judged: method.sweep === 'stopped',
    ...holdOf([fundamental], span, () => AVERAGE),
  };
  const chart = spectrumOf({
    kind: 'fundamental',
    title: 'The swept signal, in the strongest direction',
    unit: UNIT,
    ...span,
    readings: [stopped, running('average', 'worst 100 ms'), running('peak', 'maximum hold')],
    masks: limitsFor(fundamental),
    note: "The fundamental's own skirts are judged by its 20 dB bandwidth, not by the limit outside the sweep.",
  });
  const edges = AVIS_BANDS.flatMap((band) => [band.fromHz, band.toHz])
    .filter((edgeHz) => edgeHz >= span.fromHz && edgeHz <= span.toHz)
    .map((edgeHz): Point[] => [
      [edgeHz, chart.bottom],
      [edgeHz, chart.top],
    ]);
  return edges.length > 0 ? { ...chart, masks: [...chart.masks, { label: 'band edges', pieces: edges }] } : chart;
}

/** Undefined if nothing was emitted or declared. */
export function searchSpectrum(spectrum: AvisSpectrum, { method }: Scenario): Spectrum | undefined {
  const { fundamental } = spectrum;
  const { unwanted } = spectrum[method.sweep];
  if (fundamental.length + unwanted.length === 0) return undefined;
  const settings = (state: string): string => `RBW 1 MHz, average detector, sweep ${state}`;
  const own: Reading = {
    label: 'fundamental',
    settings: settings('stopped'),
    basis: 'modelled',
    judged: false,
    ...holdOf([fundamental], AVIS_SEARCH, () => AVERAGE),
  };
  const declared: Reading = {
    label: 'harmonics, spurs and noise',
    settings: settings(method.sweep),
    basis: 'declared',
    judged: true,
    ...holdOf([unwanted], AVIS_SEARCH, () => AVERAGE),
  };
  return spectrumOf({
    kind: 'search',
    title: 'The search from 30 MHz to 20 GHz',
    unit: UNIT,
    ...AVIS_SEARCH,
    readings: [...(fundamental.length > 0 ? [own] : []), ...(unwanted.length > 0 ? [declared] : [])],
    masks: [...limitsFor(fundamental).slice(0, 1), RESTRICTED],
    markers: markersOf(unwanted),
    note: 'Where no curve is drawn, nothing is known.',
  });
}

export function surveySpectrum(survey: Survey, { swept }: AvisSpectrum): Spectrum {
  const limitDbm = survey.direction === 'horizontal' ? AVIS_LIMITS_DBM.horizontal : AVIS_LIMITS_DBM.anyDirection;
  return traceSpectrum(survey, UNIT, [...limitsFor(swept.length > 0 ? swept : AVIS_BANDS, limitDbm), RESTRICTED]);
}
