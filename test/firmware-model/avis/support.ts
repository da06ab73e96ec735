import { createAvisController } from '../../../firmware-model/avis/controller.ts';
import { planRamp } from '../../../firmware-model/avis/planner.ts';
import { refusalOf } from '../../../firmware-model/avis/refusal.ts';
import { programWords } from '../../../firmware-model/drivers/adf4158.ts';

export const DESIGN = {
  referenceHz: 20e6,
  ppmPerC: 0.5,
  ppmPerV: 0,
  nominalSupplyV: 3.3,
  overshootHz: 0,
  lockTimeUs: 0,
  rampWatchUs: 0,
};

export const STEADY = { ...DESIGN, ppmPerC: 0 };

export const sweepOf = (fromMHz, toMHz, rateHz = 10_000) => ({
  fromHz: Math.round(fromMHz * 1e6),
  toHz: Math.round(toMHz * 1e6),
  rateHz,
});

export const PLAN = { ...sweepOf(2950, 3250), debounceUs: 5000, maxPresenceUs: 60e6 };

/** The sweep that register words give, by the datasheet's equations. */
export function decode(words, referenceHz) {
  const field = (register, high, low) =>
    Math.floor(words.findLast((word) => word % 8 === register) / 2 ** low) % 2 ** (high - low + 1);
  const pfdHz = (referenceHz * (1 + field(2, 20, 20))) / (field(2, 19, 15) * (1 + field(2, 21, 21)));
  const fromHz = pfdHz * (field(0, 26, 15) + (field(0, 14, 3) * 2 ** 13 + field(1, 27, 15)) / 2 ** 25);
  const dev = field(5, 17, 3) - field(5, 18, 18) * 2 ** 15;
  const steps = field(6, 22, 3);
  return {
    pfdHz,
    fromHz,
    toHz: fromHz + (pfdHz / 2 ** 25) * dev * 2 ** field(5, 22, 19) * steps,
    rateHz: pfdHz / (steps * field(2, 14, 3) * field(4, 18, 7)),
  };
}

export const planned = (design, sweep) => decode(programWords(planRamp(design, sweep)), design.referenceHz);

/** The plan that a refusal offers, read from its text. */
export function offerFor(design, sweep) {
  const match = /sweep: \{ from: ([\d.]+) MHz, to: ([\d.]+) MHz, rate: (\d+)\/s \}$/.exec(refusalOf(design, sweep));
  return match?.slice(1).map(Number);
}

export const wordOf = ({ bytes }) => Buffer.from(bytes).readUInt32BE();

/** Steps a controller by hand. `wait` gives it the wakes that it asks for, and `take` returns what it commanded. */
export class Harness {
  nowUs = 0;
  wakeUs = Infinity;
  wakes = 0;
  commands = [];

  constructor(design = {}) {
    this.controller = createAvisController({ ...DESIGN, ...design });
    this.state = this.controller.initial;
  }

  get status() {
    return this.controller.status(this.state);
  }

  get phase() {
    return this.status.phase;
  }

  /** Returns the refusal, if there is one. The state is frozen, so a step that changed it would throw. */
  send(input) {
    const { state, commands } = this.controller.step(Object.freeze(this.state), input, this.nowUs);
    this.state = state;
    for (const command of commands) {
      if (command.kind === 'wake') this.wakeUs = command.atUs;
      else if (command.kind !== 'refuse') this.commands.push(command);
    }
    return commands.find(({ kind }) => kind === 'refuse')?.reason;
  }

  wait(forUs) {
    const endUs = this.nowUs + forUs;
    while (this.wakeUs <= endUs) {
      if (this.wakeUs <= this.nowUs) throw new Error('the controller asked for a wake that was already due');
      [this.nowUs, this.wakeUs] = [this.wakeUs, Infinity];
      this.wakes++;
      this.send({ kind: 'wake' });
    }
    this.nowUs = endUs;
    return this;
  }

  /** The commands since the last call, in short: `spi` is shown with its register. */
  take() {
    return this.commands.splice(0).map((command) => {
      if (command.kind === 'spi') return `R${wordOf(command) % 8}`;
      return command.kind === 'watch' ? `watch ${command.signal}` : command.kind;
    });
  }

  presence = (present) => this.send({ kind: 'presence', present });
  lock = (locked) => this.send({ kind: 'lock', locked });
  arm = () => this.send({ kind: 'arm' });
  disarm = () => this.send({ kind: 'disarm' });
  configure = (changes = {}) => this.send({ kind: 'configure', plan: { ...PLAN, ...changes } });

  boot({ present = false, celsius = 25, volts = 3.3 } = {}) {
    this.send({ kind: 'start' });
    this.send({ kind: 'temperature', celsius });
    this.send({ kind: 'supply', volts });
    this.presence(present);
    return this;
  }

  /** Lets any pause end, reports lock, and lets that settle. */
  tuneIn() {
    this.wait(2000).lock(true);
    return this.wait(1000);
  }
}

export const PROGRAMMING = ['unkey', 'watch ramp', 'R7', 'R6', 'R5', 'R4', 'R3', 'R2', 'R1', 'R0', 'watch lock'];

export function armed(design = {}, plan = {}) {
  const model = new Harness(design).boot();
  model.configure(plan);
  model.tuneIn().arm();
  model.take();
  return model;
}

export function emitting(design = {}, plan = {}) {
  const model = armed(design, plan);
  model.presence(true);
  model.wait(PLAN.debounceUs).take();
  return model;
}
