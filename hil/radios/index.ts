import type { Scenario } from '../scenario/scenario.ts';
import { Adf4158 } from './adf4158/index.ts';
import { createDw1000 } from './dw1000/index.ts';
import { createPulseRadio } from './pulse.ts';
import type { Radio, RadioContext } from './radio.ts';
import { RampVco } from './ramp-vco.ts';

export function createRadio(settings: Scenario['radio'], context: RadioContext): Radio {
  switch (settings.kind) {
    case 'adf4158':
      return new Adf4158(settings, context);
    case 'ramp-vco':
      return new RampVco(settings, context);
    case 'dw1000':
      return createDw1000(settings, context);
    case 'pulse':
      return createPulseRadio(settings, context);
  }
}
