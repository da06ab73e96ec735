import type { Timebase } from '../../checks/timing/context.ts';
import { FIRMATA, PIN_MODE } from '../../link/firmata.ts';
import type { FiveBoard } from '../../link/five.ts';
import type { Link, LinkOptions } from '../../link/link.ts';
import { get14 } from '../../link/protocol.ts';
import { openStockLink } from '../../link/stock.ts';
import type { Pin } from '../../signals/pins.ts';
import { type Clock, MILLISECOND, SECOND } from '../../signals/time.ts';
import { looseJumper } from './errors.ts';
import type { Jumpers } from './jumpers.ts';
import type { Schedule, Sighting, Stand } from './stand.ts';

/** A USB bridge may sit on bytes for 16 ms. */
const LEAST_RESOLUTION_NS = 20 * MILLISECOND;

/** StandardFirmata, which has no clock to offer: the host plays the vehicle, and stamps reports as they arrive. */
export class StockStand implements Stand {
  readonly timebase: Timebase = { resolutionNs: LEAST_RESOLUTION_NS, tolerance: 0 };
  /** A write can wait behind a whole bit-banged plan. */
  readonly slackNs = 2 * SECOND;
  readonly lastWords: readonly number[];
  nowNs = 0;
  private board: FiveBoard | undefined;
  private readonly ports: number[] = [];
  private cancelFlips: (() => void)[] = [];
  /** Since when the transmit pin should have read high, and has not. */
  private unseenSinceNs = Infinity;

  constructor(
    private readonly clock: Clock,
    private readonly jumpers: Jumpers,
    private readonly sight: (sighting: Sighting) => void,
  ) {
    // Twice, as it has no checksum and no lease to fall back on.
    const unkey = [FIRMATA.digitalMessage | (jumpers.wiring.enable >> 3), 0, 0];
    this.lastWords = [...unkey, ...unkey];
  }

  openLink(options: LinkOptions): Link {
    return openStockLink({ ...options, onSetUp: (board) => this.setUp(board) });
  }

  take(message: readonly number[]): void {
    const { wiring, sense } = this.jumpers;
    const command = message[0] ?? 0;
    if ((command & 0xf0) === FIRMATA.digitalMessage) this.ports[command & 0xf] = get14(message, 1);
    if (!this.board) return;

    const atNs = this.clock.nowNs;
    const transmit = this.isHigh(sense);
    if (transmit) this.unseenSinceNs = Infinity;
    else if (this.board.io.pins[wiring.enable]?.value) this.unseenSinceNs = Math.min(this.unseenSinceNs, atNs);
    const unseenNs = this.nowNs - this.unseenSinceNs;
    if (unseenNs > this.slackNs) throw looseJumper(wiring.enable, sense);
    // Reports come every few milliseconds, so a longer gap is time for which any of them may have waited.
    const gapNs = this.nowNs > 0 ? atNs - this.nowNs : 0;
    this.timebase.resolutionNs = Math.max(this.timebase.resolutionNs, gapNs, unseenNs);
    this.nowNs = atNs;
    this.sight({ kind: 'pins', atNs, presence: this.isHigh(wiring.presence), transmit });
  }

  play({ high, flipsNs }: Schedule): void {
    const { vehicle } = this.jumpers;
    if (vehicle === undefined) return;
    const { nowNs } = this.clock;
    const coming = flipsNs.filter((atNs) => atNs > nowNs);
    let level = (flipsNs.length - coming.length) % 2 === 0 ? high : !high;
    for (const cancel of this.cancelFlips) cancel();
    this.board?.digitalWrite(vehicle, Number(level));
    this.cancelFlips = coming.map((atNs) =>
      this.clock.at(atNs, () => {
        level = !level;
        this.board?.digitalWrite(vehicle, Number(level));
      }),
    );
  }

  private setUp(board: FiveBoard): void {
    const { vehicle, sense } = this.jumpers;
    this.board = board;
    if (vehicle !== undefined) board.pinMode(vehicle, PIN_MODE.output);
    board.pinMode(sense, PIN_MODE.input);
    board.io.reportDigitalPin(sense, 1);
  }

  private isHigh(pin: Pin): boolean {
    return (((this.ports[pin >> 3] ?? 0) >> (pin & 7)) & 1) === 1;
  }
}
