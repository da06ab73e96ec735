import { isDeepStrictEqual } from 'node:util';
import { BenchError, InputError } from '../../errors.ts';
import { FIRMATA, PIN_MODE } from '../../link/firmata.ts';
import { connectFive, type FiveBoard } from '../../link/five.ts';
import { LEASE_RANGE_NS } from '../../link/limits.ts';
import type { Wiring } from '../../link/link.ts';
import { FRAME, getBytes, putBytes, sealFrame, setupFrame } from '../../link/protocol.ts';
import { claimPins } from '../../link/wiring.ts';
import { wiringOf } from '../../model/controllers.ts';
import { hasSensor } from '../../scenario/coherence.ts';
import type { Scenario } from '../../scenario/scenario.ts';
import { type Pin, pinName, SPI_PINS } from '../../signals/pins.ts';
import type { Firmware } from './identify.ts';
import type { Port } from './port.ts';
import type { Watch } from './watch.ts';

/** The comparator's input, and so the one pin besides D8 that the timer can capture. */
export const RAMP_PIN: Pin = 7;

const SPARE_PINS: readonly Pin[] = [4, 5, 6, 9, 16, 17, 18, 19];

/** The ADF4158's delay register with its delays turned off, so that latching it changes nothing. */
const TEST_WORD = [0x00, 0x00, 0x5a, 0xa7];
const TEST_SESSION = 0x7f;
const ANSWER_MS = 3000;

/** The loop-back jumpers that a scenario needs. */
export interface Jumpers {
  wiring: Wiring;
  /** Plays the vehicle into the presence pin, if there is a sensor. */
  vehicle: Pin | undefined;
  /** Reads the transmit pin back. */
  sense: Pin;
  /** False for a radio that has no transmit pin. */
  sensed: boolean;
  /** Whether MUXOUT also goes to `RAMP_PIN`, and MOSI back to MISO. */
  synthesiser: boolean;
}

export function jumpersFor(scenario: Scenario, firmware: Firmware): Jumpers {
  const wiring = wiringOf(scenario);
  const uses = claimPins(wiring);
  const synthesiser = firmware === 'txbench' && scenario.radio.kind === 'adf4158';
  if (synthesiser && uses.has(RAMP_PIN)) {
    const cause = `a real board times sweeps on ${pinName(RAMP_PIN)}: move ${uses.get(RAMP_PIN)} to another pin`;
    throw new InputError(cause, { file: scenario.file });
  }
  const [vehicle, sense = 0] = SPARE_PINS.filter((pin) => !uses.has(pin));
  const sensed = scenario.radio.kind !== 'dw1000';
  return { wiring, vehicle: hasSensor(scenario) ? vehicle : undefined, sense, sensed, synthesiser };
}

/** Names every jumper that is missing. The transmit pin stays low throughout. */
export async function checkJumpers(port: Port, watch: Watch, jumpers: Jumpers, firmware: Firmware): Promise<void> {
  const ready: FiveBoard[] = [];
  const disconnect = connectFive({ transport: port, clock: watch, onReady: (board) => ready.push(board) });
  try {
    await watch.until(() => ready.length > 0, ANSWER_MS);
    const [board] = ready;
    if (!board) throw new BenchError(`the board on ${port.path} did not finish its handshake`);
    if (firmware === 'txbench') port.write([FIRMATA.systemReset]);
    const missing = await new Prober(board, watch, port.path, firmware).missing(jumpers);
    if (missing.length === 0) return;
    const list = missing.join('; and from ');
    throw new BenchError(`the board on ${port.path} lacks a jumper from ${list} (see docs/real-board.md)`);
  } finally {
    disconnect();
  }
}

class Prober {
  constructor(
    private readonly board: FiveBoard,
    private readonly watch: Watch,
    private readonly path: string,
    private readonly firmware: Firmware,
  ) {}

  async missing({ wiring, vehicle, sense, sensed, synthesiser }: Jumpers): Promise<string[]> {
    const { board, firmware } = this;
    if (firmware === 'txbench') board.sysexCommand(sealFrame(setupFrame(TEST_SESSION, wiring, LEASE_RANGE_NS.min)));
    board.pinMode(wiring.enable, PIN_MODE.output);
    board.digitalWrite(wiring.enable, 0);
    // StandardFirmata starts with every pin driven low.
    for (const pin of [wiring.presence, wiring.lock, sense]) if (pin !== undefined) board.pinMode(pin, PIN_MODE.input);

    const missing: string[] = [];
    const lacks = (from: Pin, to: Pin, use: string): number =>
      missing.push(`${pinName(from)} to ${pinName(to)}, ${use}`);
    if (vehicle !== undefined && !(await this.drives(vehicle, wiring.presence))) {
      lacks(vehicle, wiring.presence, 'which plays the vehicle');
    }
    if (sensed && !(await this.follows(sense, wiring.enable, false))) {
      lacks(wiring.enable, sense, 'which reads the transmit pin back');
    }
    if (!synthesiser) return missing;
    if (wiring.lock !== undefined && !(await this.follows(RAMP_PIN, wiring.lock, await this.read(wiring.lock)))) {
      lacks(wiring.lock, RAMP_PIN, 'which times the ramp pulses');
    }
    if (!(await this.echoes())) lacks(SPI_PINS.mosi, SPI_PINS.miso, "which reads the synthesiser's words back");
    return missing;
  }

  private async drives(from: Pin, to: Pin): Promise<boolean> {
    this.board.pinMode(from, PIN_MODE.output);
    let followed = true;
    for (const level of [1, 0]) {
      this.board.digitalWrite(from, level);
      followed = (await this.read(to)) === (level === 1) && followed;
    }
    return followed;
  }

  /** For a leader that cannot be toggled: where it is low, a pull-up lifts any pin that is not joined to it. */
  private async follows(pin: Pin, leader: Pin, leaderHigh: boolean): Promise<boolean> {
    this.pullUp(pin, !leaderHigh);
    const level = await this.read(pin);
    // An unprogrammed synthesiser lets MUXOUT float, and then the pull-up lifts both.
    const same = level === leaderHigh || (pin === RAMP_PIN && level === (await this.read(leader)));
    this.pullUp(pin, false);
    return same;
  }

  private pullUp(pin: Pin, on: boolean): void {
    // StandardFirmata before 2.5 knows only the old way, which is to write to an input.
    this.board.pinMode(pin, on && this.firmware === 'txbench' ? PIN_MODE.pullUp : PIN_MODE.input);
    if (this.firmware === 'stock') this.board.digitalWrite(pin, Number(on));
  }

  private async echoes(): Promise<boolean> {
    let echo: number[] = [];
    this.board.io.on('frame', (frame: number[]) => {
      if (frame[0] === FRAME.reply) echo = getBytes(frame, 4);
    });
    this.board.sysexCommand(sealFrame(putBytes([FRAME.spiRead, TEST_SESSION, 0, 0], TEST_WORD)));
    await this.roundTrip();
    return isDeepStrictEqual(echo, TEST_WORD);
  }

  private async read(pin: Pin): Promise<boolean> {
    // The first trip gives a pull-up time to lift its pin.
    await this.roundTrip();
    this.board.io.reportDigitalPin(pin, 1);
    await this.roundTrip();
    return this.board.io.pins[pin]?.value === 1;
  }

  private async roundTrip(): Promise<void> {
    let answered = false;
    this.board.io.reportVersion(() => {
      answered = true;
    });
    if (!(await this.watch.until(() => answered, ANSWER_MS))) {
      throw new BenchError(`the board on ${this.path} stopped answering while its wiring was checked`);
    }
  }
}
