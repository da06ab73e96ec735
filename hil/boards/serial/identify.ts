import { BenchError } from '../../errors.ts';
import { counted } from '../../format.ts';
import { FIRMATA, IDENTIFY, messageSplitter, SYSEX } from '../../link/firmata.ts';
import { BAUD_RATE } from '../../link/limits.ts';
import { FIRMWARE } from '../../link/protocol.ts';
import { STOCK_BAUD_RATE } from '../../link/stock.ts';
import type { Port } from './port.ts';
import type { Watch } from './watch.ts';

export type Firmware = 'txbench' | 'stock';

/** Opening the port resets an Uno. Its bootloader then waits for up to 1.5 s, and StandardFirmata blinks for 2.1 s. */
const PATIENCE_MS = 6000;
const TURN_MS = 250;
const SAMPLE_BYTES = 200;
const LINE_OF_TEXT = /[ -~]{8,60}/;

const FLASH_IT = "flash txbench's image, as docs/real-board.md shows";

interface Identity {
  name: string;
  major: number;
}

/** Asks at each firmware's baud rate in turn, and leaves the port at the one that answered. */
export async function identify(port: Port, watch: Watch): Promise<Firmware> {
  let identity: Identity | undefined;
  const heard = { count: 0, thisTurn: '', text: '' };
  const split = messageSplitter((message) => {
    if (message[0] === FIRMATA.startSysex && message[1] === SYSEX.firmware) identity = identityOf(message);
  });
  port.onData((bytes) => {
    heard.count += bytes.length;
    heard.thisTurn += String.fromCharCode(...bytes.subarray(0, SAMPLE_BYTES));
    split(bytes);
  });

  const lastMs = watch.awakeMs + PATIENCE_MS;
  for (let turn = 0; !identity && watch.awakeMs < lastMs; turn++) {
    await port.setBaudRate(turn % 2 === 0 ? BAUD_RATE : STOCK_BAUD_RATE);
    port.write(IDENTIFY);
    await watch.until(() => identity !== undefined, TURN_MS);
    heard.text ||= LINE_OF_TEXT.exec(heard.thisTurn)?.[0] ?? '';
    heard.thisTurn = '';
  }
  if (!identity) throw new BenchError(describeStranger(port.path, heard.count, heard.text));

  const firmware = firmwareOf(identity, port.path);
  // On a busy machine an answer can be read during the next turn.
  await port.setBaudRate(firmware === 'txbench' ? BAUD_RATE : STOCK_BAUD_RATE);
  return firmware;
}

function identityOf(message: readonly number[]): Identity {
  const letters = message.slice(4, -1).filter((_, index) => index % 2 === 0);
  return { name: String.fromCharCode(...letters), major: message[2] ?? 0 };
}

function firmwareOf({ name, major }: Identity, path: string): Firmware {
  if (name === FIRMWARE.name && major === FIRMWARE.major) return 'txbench';
  if (name.startsWith('StandardFirmata')) return 'stock';
  throw new BenchError(`the board on ${path} runs ${JSON.stringify(name)} version ${major}: ${FLASH_IT}`);
}

function describeStranger(path: string, count: number, text: string): string {
  if (count === 0) return `nothing answers on ${path}: check that it is the board's port, or ${FLASH_IT}`;
  const chatter = text ? `prints ${JSON.stringify(text)}` : `sent ${counted(count, 'byte')}`;
  return `the board on ${path} runs another sketch, which ${chatter} and does not speak Firmata: ${FLASH_IT}`;
}
