import type { Timebase } from '../../checks/timing/context.ts';
import { FIRMATA, PIN_MODE, SYSEX } from '../../link/firmata.ts';
import { openLink } from '../../link/index.ts';
import type { Link, LinkOptions, Transport } from '../../link/link.ts';
import {
  FRAME,
  frameMessage,
  get14,
  get28,
  getBytes,
  openFrame,
  put28,
  readStatus,
  TICK_NS,
} from '../../link/protocol.ts';
import { MICROSECOND, MILLISECOND } from '../../signals/time.ts';
import { looseJumper, lostBytes } from './errors.ts';
import type { Jumpers } from './jumpers.ts';
import type { Schedule, Sighting, Stand } from './stand.ts';
import { CYCLE_NS, SweepTimer } from './sweep-timer.ts';

/** The flags of a `pins` frame. */
const PINS = { presence: 1, sense: 2, mark: 4, keyed: 8, ramp: 16, damage: 32 } as const;

/** A stamp has 24 bits of cycles. */
const LAP_NS = 2 ** 24 * CYCLE_NS;

/** An Uno's ceramic resonator: 0.5% as made, and 0.3% over temperature. */
const CLOCK_TOLERANCE = 0.008;

/** The longest that an edge waits for its interrupt, behind all the others. */
const STAMP_NS = 30 * MICROSECOND;

/** txbench's firmware, which stamps what it reads back on its own clock. */
export class TracedStand implements Stand {
  readonly timebase: Timebase = { resolutionNs: STAMP_NS, tolerance: CLOCK_TOLERANCE };
  readonly slackNs = 250 * MILLISECOND;
  readonly lastWords = [FIRMATA.systemReset, FIRMATA.systemReset];
  nowNs = 0;
  private readonly sweeps: SweepTimer;
  private tracing = false;
  private tokenNs = 0;
  private serialNumber = 0;

  constructor(
    private readonly port: Transport,
    private readonly jumpers: Jumpers,
    private readonly sight: (sighting: Sighting) => void,
  ) {
    this.sweeps = new SweepTimer((rating) => sight({ kind: 'sweeps', atNs: this.nowNs, rating }));
  }

  openLink(options: LinkOptions): Link {
    return openLink({
      ...options,
      onInput: (input) => {
        if (!this.tracing) this.startTrace();
        options.onInput(input);
      },
    });
  }

  take(message: readonly number[]): void {
    if (message[0] !== FIRMATA.startSysex || message[1] !== SYSEX.txbench) return;
    const frame = openFrame(message.slice(2, -1));
    const kind = frame?.[0] ?? 0;
    if (frame && kind === FRAME.status) this.tokenNs = readStatus(frame).token * TICK_NS;
    if (!this.tracing) return;
    if (!frame) throw lostBytes();
    if (kind < FRAME.pins) return;
    if (frame[1] !== (this.serialNumber++ & 0x7f)) throw lostBytes();

    if (kind === FRAME.pins) this.takePins(frame[2] ?? 0, get28(frame, 3) * CYCLE_NS);
    else if (kind === FRAME.word) this.sight({ kind: 'word', atNs: this.nowNs, bytes: getBytes(frame, 2) });
    else this.sweeps.pulses(this.nowNs, get14(frame, 2), get28(frame, 4), get28(frame, 8));
  }

  play({ high, flipsNs }: Schedule): void {
    const { vehicle } = this.jumpers;
    if (vehicle === undefined) return;
    const frame = [FRAME.play, 0, vehicle, Number(high)];
    for (const atNs of flipsNs) put28(frame, Math.ceil(atNs / TICK_NS) % 2 ** 28);
    this.port.write(frameMessage(frame));
  }

  private startTrace(): void {
    const { vehicle, sense, sensed, synthesiser } = this.jumpers;
    this.tracing = true;
    if (vehicle !== undefined) this.port.write([FIRMATA.setPinMode, vehicle, PIN_MODE.output]);
    this.port.write(frameMessage([FRAME.trace, 0, sense, Number(synthesiser)]));
    // The trace is still the run's clock, and a floating pin would fill it with noise.
    if (!sensed) this.port.write([FIRMATA.setPinMode, sense, PIN_MODE.pullUp]);
  }

  private takePins(flags: number, stampNs: number): void {
    const { wiring, sense, sensed } = this.jumpers;
    const transmit = sensed && (flags & PINS.sense) !== 0;
    if (flags & PINS.damage) throw lostBytes();
    if (sensed && flags & PINS.keyed && !transmit) throw looseJumper(wiring.enable, sense);

    const nearNs = this.nowNs || this.tokenNs;
    const atNs = stampNs + Math.round((nearNs - stampNs) / LAP_NS) * LAP_NS;
    if (flags & PINS.mark) this.sweeps.mark(atNs, transmit && (flags & PINS.ramp) !== 0);
    else if (!transmit) this.sweeps.mark(atNs, false);
    this.nowNs = atNs;
    this.sight({ kind: 'pins', atNs, presence: (flags & PINS.presence) !== 0, transmit });
  }
}
