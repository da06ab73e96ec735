/** The exhibits of §15.251(g), the antenna's plot and the label. */
import { avisLabel } from '../../../../firmware-model/part15/label.ts';
import { AVIS_FIELD_LIMITS, AVIS_WEDGE_DEG } from '../../../../firmware-model/part15/limits.ts';
import { fallOffDeg, towardsDb } from '../../../analyser/antenna.ts';
import { FIELD_OVER_EIRP_DB, fromDb, marginDb, toDb } from '../../../analyser/decibels.ts';
import { closestApproach } from '../../../analyser/mask.ts';
import { hull } from '../../../analyser/ranges.ts';
import { formatHz, formatNumber } from '../../../format.ts';
import type { AntennaSettings } from '../../../scenario/sections/antenna.ts';
import type { CheckId } from '../../catalogue.ts';
import type { Finding } from '../../check.ts';
import type { LevelContext } from '../context.ts';
import type { ElevationPlot, Exhibits, FilingExhibit, Point, Spectrum } from '../exhibits.ts';
import { AVIS_LIMITS_DBM, outOfSweepMask, RESTRICTED_MASK } from '../masks.ts';
import type { Survey } from '../traces/fitness.ts';
import { formatFigure } from '../wording.ts';
import { type Beam, describeAntenna, eirpTowards, labelDeg } from './antenna.ts';
import type { AvisSpectrum } from './emissions.ts';
import { fundamentalSpectrum, searchSpectrum, surveySpectrum } from './spectra.ts';

interface Evidence {
  context: LevelContext;
  spectrum: AvisSpectrum;
  surveys: readonly Survey[];
  findings: readonly Finding[];
  /** The level that the label rests on. */
  beam: Beam | undefined;
}

const MOST_ROWS = 40;

function sentence(text: string): string {
  return `${text.charAt(0).toUpperCase()}${text.slice(1)}.`;
}

function elevationPlot(antenna: AntennaSettings, beam: Beam): ElevationPlot {
  const points = Array.from({ length: 181 }, (_, index): Point => {
    const degrees = index - 90;
    return [
      degrees,
      eirpTowards(beam, towardsDb(antenna, antenna.elevationDeg, degrees, degrees)) + FIELD_OVER_EIRP_DB,
    ];
  });
  const degrees = labelDeg(antenna, beam);
  return {
    antenna: describeAntenna(antenna),
    points,
    aimDeg: antenna.elevationDeg,
    limitDbuv: AVIS_LIMITS_DBM.anyDirection + FIELD_OVER_EIRP_DB,
    horizontalLimitDbuv: AVIS_LIMITS_DBM.horizontal + FIELD_OVER_EIRP_DB,
    wedgeDeg: AVIS_WEDGE_DEG,
    ...(degrees === undefined ? {} : { labelDeg: degrees }),
    basis: 'modelled',
  };
}

/** §15.31(m): near the bottom, the middle and the top of the range. */
function fieldTable({ spectrum, context }: Evidence): FilingExhibit['table'] {
  const { reading, strongest, fundamental } = spectrum;
  if (!reading || !strongest) return undefined;
  const field = (portDbm: number | undefined): string =>
    formatFigure((portDbm ?? -Infinity) + context.scenario.antenna.gainDbi, 'µV/m');
  const { fromHz, toHz } = fundamental.reduce((a, b) => (b.toHz - b.fromHz > a.toHz - a.fromHz ? b : a));
  const hertz = [...new Set([0.02, 0.5, 0.98].map((share) => fromHz + share * (toHz - fromHz)))];
  const traces = (['peak', 'rms', 'average'] as const).map((detector) => reading.trace(detector, hertz));
  return {
    columns: ['Frequency', 'Stopped', 'Running, peak', 'Running, RMS', 'Running, average'],
    rows: hertz.map((each, index) => [
      formatHz(each),
      field(strongest.powerDbm),
      ...traces.map((trace) => field(trace[index])),
    ]),
  };
}

function separation(antenna: AntennaSettings, beam: Beam | undefined): string {
  if (!beam) return 'It needs a field strength and an antenna pattern, and one of them is not known.';
  const limit = `${AVIS_FIELD_LIMITS.horizontal} µV/m per MHz at 3 m`;
  const dropDb = toDb(beam.beamMw / (fromDb(AVIS_LIMITS_DBM.horizontal) - beam.aroundMw));
  if (dropDb <= 0) return `0°: the field is no more than ${limit} in any direction.`;
  const [below, above] = Number.isNaN(dropDb) ? [] : fallOffDeg(antenna, dropDb);
  if (below === undefined || above === undefined)
    return `The pattern does not bring the field down to ${limit} on both sides.`;
  const sides =
    below === above
      ? `${formatNumber(above, 1)}° from`
      : `${formatNumber(above, 1)}° above and ${formatNumber(below, 1)}° below`;
  return `The field falls to ${limit} at ${sides} its maximum (${describeAntenna(antenna)}).`;
}

function spuriousTable({ spectrum, context }: Evidence): FilingExhibit['table'] {
  const mask = [...outOfSweepMask(spectrum.alwaysSwept), ...RESTRICTED_MASK];
  const rows = spectrum[context.scenario.method.sweep].unwanted
    .flatMap((emitter) => closestApproach([emitter], mask) ?? [])
    .map((approach) => ({ ...approach, spareDb: marginDb(approach.limitDbm, approach.levelDbm) }))
    .filter(({ emitter, hertz }) => hertz >= emitter.fromHz && hertz <= emitter.toHz)
    .sort((a, b) => a.spareDb - b.spareDb)
    .slice(0, MOST_ROWS)
    .map(({ emitter, hertz, levelDbm, limitDbm, spareDb }) => [
      emitter.name.replace('the ', ''),
      formatHz(hertz),
      formatFigure(levelDbm, 'µV/m'),
      formatFigure(limitDbm, 'µV/m'),
      formatNumber(spareDb, 1),
    ]);
  return rows.length > 0
    ? { columns: ['Emission', 'Frequency', 'µV/m at 3 m', 'Limit', 'Margin, dB'], rows }
    : undefined;
}

function filing(evidence: Evidence, spectra: readonly Spectrum[]): FilingExhibit[] {
  const { context, findings, beam, spectrum } = evidence;
  const of = (id: CheckId): Finding | undefined => findings.find((finding) => finding.id === id);
  const chartOf = (kind: Spectrum['kind']): { spectrum?: number } => {
    const index = spectra.findIndex((each) => each.kind === kind);
    return index < 0 ? {} : { spectrum: index };
  };
  const [field, spurious] = [fieldTable(evidence), spuriousTable(evidence)];
  const tableNote =
    ' The table is in µV/m per MHz at 3 m. A simulated analyser has no intermediate frequency: give that of the real one.';
  const swept = spectrum.fundamental.length > 0 ? hull(spectrum.fundamental) : undefined;
  return [
    {
      clause: '15.251(g)(1)',
      title: 'Field strength per MHz',
      simulated: field !== undefined || of('avis.field-strength')?.basis !== 'measured',
      text: sentence(of('avis.field-strength')?.summary ?? '') + (field ? tableNote : ''),
      ...(field ? { table: field } : {}),
    },
    {
      clause: '15.251(g)(2)',
      title: 'Angle from the maximum to 400 µV/m',
      simulated: true,
      text: separation(context.scenario.antenna, beam),
    },
    {
      clause: '15.251(g)(3)',
      title: 'The entire swept signal',
      simulated: true,
      text: swept
        ? `The signal covers ${formatHz(swept.fromHz)} to ${formatHz(swept.toHz)}. The application needs a photograph of a real analyser's display.`
        : 'No sweep was simulated. The application needs a photograph of the display of an analyser.',
      ...chartOf('fundamental'),
    },
    {
      clause: '15.251(g)(4)',
      title: 'Search for spurious and sideband emissions',
      simulated: spurious !== undefined || of('avis.out-of-sweep')?.basis !== 'measured',
      text: sentence(of('avis.out-of-sweep')?.summary ?? ''),
      ...(spurious ? { table: spurious } : {}),
      ...chartOf('search'),
    },
  ];
}

export function avisExhibits(evidence: Evidence): Exhibits {
  const { context, spectrum, surveys, beam } = evidence;
  const { scenario } = context;
  const spectra = [
    fundamentalSpectrum(spectrum, scenario),
    searchSpectrum(spectrum, scenario),
    ...surveys.map((survey) => surveySpectrum(survey, spectrum)),
  ].filter((each) => each !== undefined);
  const elevation = beam && elevationPlot(scenario.antenna, beam);
  return {
    spectra,
    filing: filing(evidence, spectra),
    ...(elevation ? { elevation } : {}),
    ...(elevation?.labelDeg === undefined ? {} : { label: avisLabel(elevation.labelDeg) }),
  };
}
