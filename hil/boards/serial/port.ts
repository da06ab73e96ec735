import { existsSync, readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { SerialPort } from 'serialport';
import { BenchError, causeOf } from '../../errors.ts';
import { BAUD_RATE } from '../../link/limits.ts';
import type { Transport } from '../../link/link.ts';
import { SECOND } from '../../signals/time.ts';
import type { Watch } from './watch.ts';

/** What an Uno or its clones are called on Linux, macOS and Windows. */
const LIKELY_PORT = /tty(ACM|USB)\d|cu\.(usb|wchusb)|^COM\d/i;

/** Windows says "access denied" of a port that is in use. */
const BUSY = /cannot lock|busy|access denied/i;

/** A port's lock outlasts its closing while a read is still under way, as after the scenario before. */
const BUSY_MS = 2000;

/** The longest that the last bytes get to leave. A bit-banged plan at 57,600 baud takes half a second. */
const DRAIN_MS = 2000;

/** An open serial port. Its failures are those of the run. */
export class Port implements Transport {
  private receive: ((bytes: Uint8Array) => void) | undefined;

  private constructor(
    readonly path: string,
    private readonly stream: SerialPort,
    watch: Watch,
  ) {
    const lost = (): void => watch.fail(new BenchError(`${path} went away: was the board unplugged?`));
    stream.on('data', (bytes: Uint8Array) => watch.guard(() => this.receive?.(bytes)));
    // Unplugging may show as either, or as the end of the stream.
    for (const event of ['error', 'close', 'end']) stream.on(event, lost);
    // Or as nothing at all, since serialport takes an empty read for a reason to read again.
    const lookForDevice = (): void => {
      if (existsSync(path)) watch.at(watch.nowNs + SECOND / 4, lookForDevice);
      else lost();
    };
    if (existsSync(path) && process.platform !== 'win32') lookForDevice();
  }

  static async open(path: string, watch: Watch): Promise<Port> {
    const stream = new SerialPort({ path, baudRate: BAUD_RATE, autoOpen: false });
    const lastMs = watch.awakeMs + BUSY_MS;
    for (;;) {
      const error = await new Promise<Error | null>((resolve) => stream.open(resolve));
      if (!error) return new Port(path, stream, watch);
      const cause = causeOf(error);
      if (!BUSY.test(cause) || watch.awakeMs > lastMs) throw new BenchError(await whyNotOpened(path, cause));
      await watch.until(() => false, BUSY_MS / 10);
    }
  }

  write(bytes: readonly number[]): void {
    if (this.stream.isOpen) this.stream.write(Buffer.from(bytes));
  }

  onData(receive: (bytes: Uint8Array) => void): void {
    this.receive = receive;
  }

  async setBaudRate(baudRate: number): Promise<void> {
    const error = await new Promise<Error | null>((resolve) => this.stream.update({ baudRate }, resolve));
    if (error) throw new BenchError(`${this.path} cannot run at ${baudRate} baud: ${causeOf(error)}`);
  }

  /** Lets what was written leave first. Never throws. */
  async close(): Promise<void> {
    const { stream } = this;
    if (!stream.isOpen) return;
    const drained = new Promise((resolve) => stream.write(Buffer.alloc(0), () => stream.drain(resolve)));
    const patience = new AbortController();
    await Promise.race([drained, sleep(DRAIN_MS, undefined, patience).catch(() => {})]);
    patience.abort();
    await new Promise((resolve) => stream.close(resolve));
  }
}

async function whyNotOpened(path: string, cause: string): Promise<string> {
  if (/no such (file|device)|file not found/i.test(cause)) {
    const likely = await likelyPorts();
    const hint =
      likely.length > 0 ? `try ${likely.join(' or ')}` : 'no USB serial port is present: is the board plugged in?';
    return `there is no serial port ${path}; ${hint}`;
  }
  if (BUSY.test(cause)) {
    return `${path} is busy: close the serial monitor, or the other run, that holds it`;
  }
  if (/permission denied|not permitted/i.test(cause)) {
    return `no permission to open ${path}: join the group that owns it (on Debian, "sudo usermod -aG dialout $USER") and log in again`;
  }
  if (/inappropriate ioctl|is a directory/i.test(cause)) return `${path} is not a serial port`;
  return `${path} could not be opened: ${cause}`;
}

async function likelyPorts(): Promise<string[]> {
  // On Linux serialport lists ports by running udevadm, and crashes the process where that is missing.
  const paths = existsSync('/dev')
    ? readdirSync('/dev').map((name) => `/dev/${name}`)
    : (await SerialPort.list().catch(() => [])).map((port) => port.path);
  return paths.filter((path) => LIKELY_PORT.test(path));
}
