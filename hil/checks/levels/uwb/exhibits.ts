import { type Band, UWB_BAND } from '../../../../firmware-model/part15/bands.ts';
import {
  searchTopHz,
  UWB_LOW_BAND_TOP_HZ,
  UWB_PEAK,
  uwbPeakLimitDbm,
} from '../../../../firmware-model/part15/limits.ts';
import type { Emitter, Receiver } from '../../../analyser/emitters.ts';
import { STANDARD_RBW_HZ } from '../../../analyser/filter.ts';
import type { Mask } from '../../../analyser/mask.ts';
import { hull } from '../../../analyser/ranges.ts';
import { formatHz } from '../../../format.ts';
import { type Chart, holdOf, markersOf, type Reading, spectrumOf, traceSpectrum } from '../chart.ts';
import { FUNDAMENTAL } from '../declared.ts';
import type { Exhibits, Spectrum } from '../exhibits.ts';
import { LOW_BAND_MASK, UWB_AVERAGE_MASK, UWB_GPS_MASK } from '../masks.ts';
import type { Survey } from '../traces/fitness.ts';
import type { UwbEmissions } from './emissions.ts';

const RMS: Receiver = { rbwHz: STANDARD_RBW_HZ, detector: 'rms' };
const AVERAGE = { label: 'average limit, §15.250(d)(1)', mask: UWB_AVERAGE_MASK };
const MASKS = [
  AVERAGE,
  { label: 'GPS limit in 1 kHz, §15.250(d)(2)', mask: UWB_GPS_MASK },
  { label: '§15.209, quasi-peak', mask: LOW_BAND_MASK },
];

/** The chart of the fundamental shows this much beyond the band. */
const SURROUND_HZ = 400e6;

function receiverAt(hertz: number): Receiver {
  return (hertz < UWB_LOW_BAND_TOP_HZ && LOW_BAND_MASK.find(({ toHz }) => hertz <= toHz)) || RMS;
}

function heldReading(groups: readonly Emitter[][], span: Band): Reading {
  const low = span.fromHz < UWB_LOW_BAND_TOP_HZ ? '; below 960 MHz, peak detector in the CISPR bandwidth' : '';
  const settings = `RBW 1 MHz, RMS detector, 1 ms dwell, maximum hold${low}`;
  return { label: 'worst 1 ms', settings, basis: 'modelled', judged: true, ...holdOf(groups, span, receiverAt) };
}

function fundamentalSpectrum({ modes, average }: UwbEmissions): Spectrum {
  const { fromHz, toHz } = hull([UWB_BAND, ...modes.map(({ edges }) => edges)]);
  const span = { fromHz: Math.max(fromHz - SURROUND_HZ, fromHz / 2), toHz: toHz + SURROUND_HZ };
  const unbroken: Reading = {
    label: 'if never silent',
    settings: 'RBW 1 MHz, RMS detector, gating and hopping stopped',
    basis: 'modelled',
    judged: false,
    ...holdOf(
      modes.map(({ emitters }) => emitters),
      span,
      receiverAt,
    ),
  };
  const worst = average.read();
  return spectrumOf({
    kind: 'fundamental',
    title: 'The fundamental against the average limit',
    unit: 'dBm',
    ...span,
    readings: [heldReading(average.held(), span), unbroken],
    masks: [AVERAGE],
    markers: worst ? [{ label: 'least margin', hertz: worst.hertz, level: worst.levelDbm }] : [],
  });
}

function searchSpectrum({ average, steady }: UwbEmissions): Spectrum {
  const [worst = []] = average.held();
  const span = {
    fromHz: Math.min(30e6, hull(steady.filter(({ shape }) => shape === 'tone')).fromHz / 2),
    toHz: searchTopHz(UWB_BAND.toHz),
  };
  const harmonics = worst.filter((emitter) => emitter.name !== FUNDAMENTAL && !steady.some((each) => each === emitter));
  return spectrumOf({
    kind: 'search',
    title: 'All that is known, against every limit',
    unit: 'dBm',
    ...span,
    readings: [heldReading([...average.held(), steady], span)],
    masks: MASKS,
    markers: markersOf([...harmonics, ...steady]),
    note: 'Where no curve is drawn, nothing is known. Digital circuitry is held to §15.209 at every frequency.',
  });
}

function masksFor({ detector, rbwHz = 0 }: Survey): Chart['masks'] {
  if (detector !== 'peak' || rbwHz < UWB_PEAK.minRbwHz || rbwHz > UWB_PEAK.maxRbwHz) return MASKS;
  const mask: Mask = [{ ...UWB_BAND, detector, rbwHz, limitDbm: uwbPeakLimitDbm(rbwHz) }];
  return [...MASKS, { label: `peak limit in ${formatHz(rbwHz)}, §15.250(d)(3)`, mask }];
}

export function uwbExhibits(emissions: UwbEmissions, surveys: readonly Survey[]): Exhibits {
  const spectra = [
    ...(emissions.worst ? [fundamentalSpectrum(emissions)] : []),
    ...(emissions.worst || emissions.steady.length > 0 ? [searchSpectrum(emissions)] : []),
    ...surveys.map((survey) => traceSpectrum(survey, 'dBm', masksFor(survey))),
  ];
  return { spectra, filing: [] };
}
