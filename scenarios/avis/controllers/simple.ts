// The least that a controller of your own needs. Outside this checkout, import the types from 'txbench'.
import type { AvisPlan, Controller, ControllerCommand } from '../../../hil/api/index.ts';

interface State {
  armed: boolean;
  present: boolean;
}

const PFD_HZ = 20e6;
const STEPS = 500;

/** The ADF4158's words for a sawtooth, R7 first. Nothing here checks that the plan is legal: the bench does. */
function program({ fromHz, toHz, rateHz }: AvisPlan): ControllerCommand[] {
  const divider = Math.round((fromHz / PFD_HZ) * 2 ** 25);
  const [int, frac] = [Math.floor(divider / 2 ** 25), divider % 2 ** 25];
  const deviation = Math.floor(((toHz - fromHz) / STEPS / PFD_HZ) * 2 ** (25 - 6));
  const words = [
    7,
    (STEPS << 3) | 6,
    (6 << 19) | (deviation << 3) | 5,
    (3 << 19) | (1 << 7) | 4,
    3,
    (1 << 22) | (1 << 15) | (Math.round(PFD_HZ / rateHz / STEPS) << 3) | 2,
    ((frac & 0x1fff) << 15) | 1,
    (1 << 31) | (int << 15) | ((frac >> 13) << 3),
  ];
  return words.map((word) => ({ kind: 'spi', bytes: [24, 16, 8, 0].map((shift) => (word >>> shift) & 0xff) }));
}

function gate(state: State): { state: State; commands: ControllerCommand[] } {
  return { state, commands: [{ kind: state.armed && state.present ? 'key' : 'unkey' }] };
}

const controller: Controller<State, AvisPlan> = {
  initial: { armed: false, present: false },
  status: ({ armed, present }) => ({ phase: armed ? (present ? 'emitting' : 'armed') : 'idle' }),
  step(state, input) {
    switch (input.kind) {
      case 'configure':
        return { state, commands: program(input.plan) };
      case 'presence':
        return gate({ ...state, present: input.present });
      case 'arm':
        return gate({ ...state, armed: true });
      case 'start':
      case 'disarm':
        return gate({ ...state, armed: false });
      default:
        return { state, commands: [] };
    }
  },
};

export default controller;
