import { InputError, type Place } from '../errors.ts';
import { Flash } from './flash.ts';

const DATA = 0;
const END_OF_FILE = 1;
const SEGMENT_BASE = 2;
const LINEAR_BASE = 4;
/** Data bytes in each record type but DATA. Types 3 and 5 give a start address, which an AVR has no use for. */
const FIXED_LENGTHS = [undefined, 0, 2, 4, 2, 4];
/**
 * Arduino's with_bootloader.hex has Optiboot after the sketch. Debian's build of it overruns flash by a few bytes and
 * overlaps its own version number, so that is forgiven there: a run starts at address 0, not in the bootloader.
 */
const OPTIBOOT = { from: 0x7e00, version: 0x7ffe, to: 0x8100 };

interface HexRecord {
  type: number;
  offset: number;
  data: Buffer;
}

/** The flash that an Intel HEX file describes. */
export function readIntelHex(text: string, file: string): Uint8Array {
  const flash = new Flash();
  let base = 0;
  let nextAddress = 0;
  let inOptiboot = false;
  let ended = false;
  let last: Place | undefined;
  for (const [index, line] of text.split('\n').entries()) {
    // Some DOS tools end a file with Ctrl-Z.
    const content = line.replaceAll('\x1a', '').trim();
    if (content === '') continue;
    const place = { file, line: index + 1 };
    if (!last && !content.startsWith(':')) {
      throw new InputError('this is neither an Intel HEX nor an ELF file: give the .hex or .elf of the build', place);
    }
    last = place;
    const { type, offset, data } = readRecord(content, place);
    if (ended && type !== END_OF_FILE) {
      throw new InputError('a record follows the end-of-file record: two images may have been joined', place);
    }
    if (type === DATA) {
      const address = base + offset;
      inOptiboot ||= address === OPTIBOOT.from && nextAddress > 0 && nextAddress < address;
      const forgiven = inOptiboot && address < OPTIBOOT.to && address + data.length > OPTIBOOT.version;
      flash.write(address, forgiven ? data.subarray(0, Math.max(0, OPTIBOOT.version - address)) : data, place);
      nextAddress = address + data.length;
    } else if (type === END_OF_FILE) ended = true;
    else if (type === SEGMENT_BASE) base = data.readUInt16BE() * 0x10;
    else if (type === LINEAR_BASE) base = data.readUInt16BE() * 0x10000;
  }
  if (last && !ended) throw new InputError('the image is truncated: it has no end-of-file record', last);
  return flash.finish(file);
}

function readRecord(line: string, place: Place): HexRecord {
  if (!line.startsWith(':')) throw new InputError('the image is damaged: a record must start with ":"', place);
  const digits = line.slice(1);
  const stray = /[^0-9a-f]/iu.exec(digits);
  if (stray) throw new InputError(`the image is damaged: ${JSON.stringify(stray[0])} is not a hex digit`, place);
  const bytes = Buffer.from(digits, 'hex');
  const expectedDigits = 2 * ((bytes[0] ?? 0) + 5);
  if (digits.length !== expectedDigits) {
    const fault = digits.length < expectedDigits ? 'truncated' : 'damaged';
    throw new InputError(`the record is ${fault}: it has ${digits.length} hex digits, not ${expectedDigits}`, place);
  }
  if (bytes.reduce((sum, byte) => sum + byte, 0) % 256 !== 0) {
    throw new InputError("the image is damaged: the record's checksum is wrong", place);
  }
  const record = { type: bytes.readUInt8(3), offset: bytes.readUInt16BE(1), data: bytes.subarray(4, -1) };
  if (record.type !== DATA && record.data.length !== FIXED_LENGTHS[record.type]) {
    throw new InputError(`Intel HEX has no record of type ${record.type} with ${record.data.length} bytes`, place);
  }
  return record;
}
