import { reportProbe } from '../../../../hil/report/html/index.ts';
import { judge, scenarioOf } from '../../../support/bench.ts';

export const TRAFFIC = {
  system: 'avis',
  duration: '600 ms',
  timeline: [{ at: '100 ms', vehicle: { speed: '108 km/h' } }],
};

/** Its sensor still sees a vehicle for 1 m past the field: 33.3 ms at this speed. */
export const LATE = { ...TRAFFIC, name: 'late', site: { sensor: { zone: ['-0.5 m', '3 m'] } } };

export const HOSTILE = `</title></pre></svg>"'><img src=x onerror="window.hacked=1"><script>window.hacked=1</script>&amp;`;

/** Runs plain scenario data into what `renderReport` takes for it. */
export async function entryOf(data) {
  const probes = [];
  const { check: _, ...result } = await judge(data, {
    probes: (conditions) => {
      probes.push(reportProbe(scenarioOf(data), conditions));
      return probes.slice(-1);
    },
  });
  return { result, recordings: probes.map((probe) => probe.recording()) };
}

/** An entry in which every text that a user or a firmware can choose is `text`. */
export function withText({ result, recordings }, text) {
  const checks = result.checks.map((check) => ({ ...check, summary: text, source: text, corner: text }));
  const lists = { problems: [text], notes: [text], assumptions: [text] };
  const spectrumWith = (spectrum) => ({
    ...spectrum,
    title: text,
    curves: spectrum.curves.map((curve) => ({ ...curve, label: text })),
  });
  return {
    result: { ...result, ...lists, checks, name: text, file: text, subject: text, serial: text },
    recordings: recordings.map((recording) => ({
      ...recording,
      notes: [{ atNs: 0, text }],
      exhibits: { ...recording.exhibits, spectra: recording.exhibits.spectra.map(spectrumWith) },
    })),
  };
}

/** An hour of traffic, with a pulse of 50 ns on the transmit pin half-way through, between two vehicles. */
export function hourWithGlitch(seconds = 3600) {
  const scenario = scenarioOf({ system: 'avis', duration: `${seconds} s` });
  const probe = reportProbe(scenario, scenario.corners[0]);
  const emit = (startNs, sweepNs, repeats) => {
    const endNs = startNs + sweepNs * repeats;
    const legs = [{ durationNs: sweepNs, fromHz: 2950e6, toHz: 2950e6 + 3000 * sweepNs }];
    probe.pin(startNs, 8, 'high');
    probe.pin(endNs, 8, 'low');
    probe.air({ kind: 'carrier', startNs, endNs, legs, repeats, startsSweep: repeats > 1, powerDbm: -42 });
  };
  for (let second = 0; second < seconds; second++) {
    const atNs = second * 1e9;
    if (second === seconds / 2) {
      emit(atNs + 5e8, 50, 1);
      probe.violation('avis.gating', atNs + 5e8, atNs + 5e8 + 50);
    } else if (Math.abs(second - seconds / 2) > seconds / 20) {
      probe.vehicle(atNs, true);
      probe.note(atNs, 'emitting');
      emit(atNs + 1e8, 1e5, 2000);
      probe.vehicle(atNs + 4e8, false);
    }
  }
  probe.finish(seconds * 1e9);
  const lists = { checks: [], expected: [], problems: [], notes: [], assumptions: [] };
  return { result: { name: 'hour', file: 'hour.yaml', outcome: 'failed', ...lists }, recordings: [probe.recording()] };
}
