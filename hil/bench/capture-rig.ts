import { openCapture } from '../capture/index.ts';
import { formatNs } from '../format.ts';
import { UNPROGRAMMED } from '../radios/adf4158/index.ts';
import { UNSEEN_SET_UP } from '../radios/dw1000/index.ts';
import { RAGGED_TRANSFER } from '../radios/spi-port.ts';
import type { CheckResult } from '../result.ts';
import type { Scenario } from '../scenario/scenario.ts';
import type { CaptureSettings } from '../scenario/sections/capture.ts';
import type { AirEvent } from '../signals/air.ts';
import type { Level, Pin } from '../signals/pins.ts';
import { Agenda } from './agenda.ts';
import { SLICE_NS, throwIfStopped } from './pacer.ts';
import { withoutPass } from './results.ts';
import type { Rig, RigReport, RigSetup } from './rig.ts';
import { Station } from './station.ts';

interface Edge {
  pin: Pin;
  level: Level;
}

/** Assumptions that are too bold for a pass to rest on. */
const DOUBTS: readonly string[] = [RAGGED_TRANSFER, UNSEEN_SET_UP];

/** Edges that share a sample go in the order that makes a transfer: select, data, clock, deselect. */
function rankOf({ radio }: Scenario): (edge: Edge) => number {
  const pins: Readonly<Record<string, Pin | undefined>> = radio.pins;
  return ({ pin, level }) => (pin === pins.clock ? 1 : pin === pins.select && level === 'high' ? 2 : 0);
}

/** A logic analyser's export, played into the radio. Time zero is its first sample. */
export async function openCaptureRig(setup: RigSetup, settings: CaptureSettings): Promise<Rig> {
  const { scenario, signal } = setup;
  const capture = await openCapture(settings);
  const time = { nowNs: 0 };
  const agenda = new Agenda(time);
  const seen = { unprogrammed: false, lastEmissionEndNs: -Infinity };
  const watcher = {
    air(event: AirEvent): void {
      if (event.kind !== 'silent-sweeps') seen.lastEmissionEndNs = event.endNs;
      if (event.kind === 'carrier' && event.adrift === UNPROGRAMMED) seen.unprogrammed = true;
    },
  };
  let station: Station;
  try {
    const timebase = { resolutionNs: capture.samplePeriodNs, tolerance: 0 };
    station = new Station({ ...setup, probes: [...setup.probes, watcher] }, { clock: agenda, faults: {}, timebase });
  } catch (error) {
    await capture.close();
    throw error;
  }

  const rank = rankOf(scenario);
  const { enable }: Readonly<Record<string, Pin | undefined>> = scenario.radio.pins;
  // A level that the capture shows for no time, in its last sample or between edges with one timestamp, was still there.
  const instantNs = Math.min(1, capture.samplePeriodNs / 2);
  const sample: Edge[] = [];
  const moveTo = (atNs: number): void => {
    if (sample.length > 1) sample.sort((a, b) => rank(a) - rank(b));
    for (const { pin, level } of sample) station.pin(time.nowNs, pin, level);
    sample.length = 0;
    while (agenda.nextNs <= atNs) {
      time.nowNs = Math.max(time.nowNs, agenda.nextNs);
      agenda.runOne();
    }
    time.nowNs = atNs;
  };
  const onEdge = (atNs: number, pin: Pin, level: Level): void => {
    if (atNs > time.nowNs) moveTo(atNs);
    else if (pin === enable && sample.some((edge) => edge.pin === pin)) moveTo(time.nowNs + instantNs);
    sample.push({ pin, level });
  };

  const qualify = (report: RigReport): RigReport => {
    const { lengthNs, samplePeriodNs } = capture;
    const { durationNs } = scenario;
    let { checks, notes } = report;
    if (Math.abs(lengthNs - durationNs) > Math.max(2 * samplePeriodNs, 0.001 * durationNs)) {
      const covers = `the capture lasts ${formatNs(lengthNs)} and the scenario ${formatNs(durationNs)}`;
      notes = [...notes, `${covers}: the verdicts cover the first ${formatNs(time.nowNs)}`];
      // A file may end at its last edge. That hides nothing, unless the transmitter is on or a vehicle is still to come.
      const unfinished =
        seen.lastEmissionEndNs > lengthNs || (station.lane.zone.from(lengthNs)?.startNs ?? Infinity) < durationNs;
      if (lengthNs < durationNs && unfinished) checks = checks.map((check) => withoutPass(check, covers));
    }
    if (report.assumptions.some((assumption) => DOUBTS.includes(assumption))) {
      const reason = "the capture does not show all of the radio's registers";
      checks = checks.map((check) => (check.basis === 'modelled' ? withoutPass(check, reason) : check));
    }
    return { ...report, notes, checks: seen.unprogrammed ? checks.map(withoutFrequency) : checks };
  };

  if (capture.inferred) {
    station.journal.assume(
      `the capture was sampled every ${formatNs(capture.samplePeriodNs)}, as its timestamps suggest (capture.sample-rate)`,
    );
  }
  station.begin();
  return {
    get nowNs(): number {
      return time.nowNs;
    },
    async advanceTo(atNs) {
      for (const endNs = Math.min(atNs, capture.lengthNs); time.nowNs < endNs; station.flush()) {
        throwIfStopped(signal);
        const untilNs = Math.min(time.nowNs + SLICE_NS, endNs);
        // The last sample's edges count too: the one that ends a transfer may start a frame.
        await capture.playUntil(untilNs === capture.lengthNs ? Infinity : untilNs, onEdge);
        moveTo(Math.max(untilNs, time.nowNs));
      }
      if (atNs > time.nowNs && time.nowNs === capture.lengthNs) moveTo(time.nowNs + instantNs);
    },
    play: (event) => station.play(event),
    report: () => qualify(station.report()),
    close: () => capture.close().catch(() => {}),
  };
}

/** A capture may begin after the synthesiser was programmed. Then nothing is known of its frequency, good or bad. */
function withoutFrequency(check: CheckResult): CheckResult {
  const { id, clause, basis } = check;
  if (id === 'avis.gating' || id === 'avis.antenna' || basis === 'measured' || basis === 'declared') return check;
  const summary =
    "it emits before the capture shows the synthesiser being programmed: capture from the board's power-up";
  return { id, clause, verdict: 'not-assessed', summary };
}
