import type { RampVcoSettings } from '../scenario/sections/radio-avis.ts';
import { expandTrain } from '../signals/wires.ts';
import type { Radio, RadioContext } from './radio.ts';
import { type Pattern, Sweeper, sliceLegs } from './sweeper.ts';

/** A VCO on an analogue ramp that each rising edge of `sync` restarts. */
export function createRampVco(settings: RampVcoSettings, context: RadioContext): Radio {
  const { pins, fromHz, ceilingHz, slopeHzPerNs } = settings;
  const climb = [{ durationNs: (ceilingHz - fromHz) / slopeHzPerNs, fromHz, toHz: ceilingHz }];
  const oneRamp: Pattern = { startHz: fromHz, leadNs: 0, sweeps: [climb], restHz: ceilingHz };
  const sweeper = new Sweeper(ceilingHz, settings.powerDbm, context.air);

  const radio: Radio = {
    pin(atNs, pin, level) {
      const high = level === 'high';
      if (pin === pins.enable) sweeper.key(atNs, high, high ? context.callStack() : undefined);
      // A capture's first sample is a level, not an edge.
      if (pin === pins.sync && high && atNs > 0) sweeper.start(atNs, oneRamp);
    },
    pulseTrain(train) {
      if (train.pin === pins.enable) expandTrain(train, radio);
      if (train.pin !== pins.sync) return;
      const { firstRiseNs, periodNs, count } = train;
      sweeper.start(firstRiseNs, { startHz: fromHz, leadNs: 0, sweeps: [sliceLegs(climb, 0, periodNs, ceilingHz)] });
      sweeper.start(firstRiseNs + (count - 1) * periodNs, oneRamp);
    },
    spi: () => 0,
    flush: (atNs) => sweeper.advance(atNs),
  };
  return radio;
}
