import type { Adf4158Settings } from '../../scenario/sections/radio-avis.ts';
import type { Leg } from '../../signals/air.ts';
import { SECOND } from '../../signals/time.ts';
import { type Pattern, standstill } from '../sweeper.ts';
import type { Program, RampWords } from './registers.ts';

const MODULUS = 2 ** 25;

/** The share of a sawtooth in which the loop recovers from its flyback's overshoot. */
const RECOVERY = 0.02;

/**
 * The frequency that a program asks for over time, with the loop filter smoothing its steps to straight lines.
 * `clockRatio` is how fast the reference runs; it scales the timing here, and the bench's drift scales the frequency.
 */
export function patternOf(program: Program, settings: Adf4158Settings, clockRatio: number): Pattern {
  const pfdHz = settings.referenceHz * program.pfdRatio;
  const startHz = pfdHz * (program.int + program.frac / MODULUS);
  const ns = (cycles: number): number => (cycles * SECOND) / pfdHz / clockRatio;
  const ramps = program.ramps.filter(({ steps, deviation }) => steps > 0 && deviation !== 0);
  const [first] = ramps;
  if (!program.ramping || program.stepCycles === 0 || !first) return standstill(startHz);

  const climb = ({ steps, deviation }: RampWords): Leg => ({
    durationNs: ns(steps * program.stepCycles),
    fromHz: startHz,
    toHz: startHz + (pfdHz / MODULUS) * deviation * steps,
  });
  const leadNs = ns(program.startDelayCycles);
  if (program.rampMode === 'single sawtooth' || program.rampMode === 'single burst') {
    const leg = climb(first);
    return {
      startHz,
      leadNs,
      sweeps: [withOvershoot(leg, settings.overshootHz)],
      restHz: program.rampMode === 'single burst' ? leg.toHz : startHz,
    };
  }
  const pause =
    program.rampDelayCycles > 0 ? [{ durationNs: ns(program.rampDelayCycles), fromHz: startHz, toHz: startHz }] : [];
  const sweeps = ramps.map(climb).map((leg) => {
    const legs =
      program.rampMode === 'triangle'
        ? [leg, { ...leg, fromHz: leg.toHz, toHz: startHz }]
        : withOvershoot(leg, settings.overshootHz);
    return [...legs, ...pause];
  });
  return { startHz, leadNs, sweeps };
}

function withOvershoot(leg: Leg, overshootHz: number): Leg[] {
  if (overshootHz === 0) return [leg];
  const { durationNs, fromHz, toHz } = leg;
  const recoveryNs = Math.round(durationNs * RECOVERY) || durationNs / 2;
  const rejoinHz = fromHz + ((toHz - fromHz) * recoveryNs) / durationNs;
  return [
    { durationNs: recoveryNs, fromHz: fromHz - Math.sign(toHz - fromHz) * overshootHz, toHz: rejoinHz },
    { durationNs: durationNs - recoveryNs, fromHz: rejoinHz, toHz },
  ];
}

/** The lowest and highest frequency of a pattern. */
export function spanOf({ startHz, sweeps }: Pattern): [lowHz: number, highHz: number] {
  const hertz = [startHz, ...sweeps.flat().flatMap(({ fromHz, toHz }) => [fromHz, toHz])];
  return [Math.min(...hertz), Math.max(...hertz)];
}
