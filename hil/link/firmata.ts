/** Numbers from the Firmata protocol. */
export const FIRMATA = {
  digitalMessage: 0x90,
  reportAnalog: 0xc0,
  reportDigital: 0xd0,
  analogMessage: 0xe0,
  startSysex: 0xf0,
  setPinMode: 0xf4,
  setPinValue: 0xf5,
  endSysex: 0xf7,
  reportVersion: 0xf9,
  systemReset: 0xff,
} as const;

export const SYSEX = {
  /** From the range that Firmata leaves to users. */
  txbench: 0x0b,
  analogMappingQuery: 0x69,
  analogMapping: 0x6a,
  capabilityQuery: 0x6b,
  capabilities: 0x6c,
  pinStateQuery: 0x6d,
  pinState: 0x6e,
  firmware: 0x79,
  samplingInterval: 0x7a,
} as const;

export const PIN_MODE = { input: 0, output: 1, analog: 2, pullUp: 0x0b } as const;

/** Sent together, they make any Firmata board say what it is. */
export const IDENTIFY = [FIRMATA.reportVersion, FIRMATA.startSysex, SYSEX.firmware, FIRMATA.endSysex] as const;

export const ADC_STEPS = 1024;

const LONGEST_MESSAGE = 512;

/**
 * Cuts what a board sends into whole messages. firmata-io cannot be given the raw stream: after a lost byte it takes
 * the next command for data, and reads `E0 10 E0 10 00` as 28688. The array that `onMessage` gets is its own to keep.
 */
export function messageSplitter(
  onMessage: (message: number[]) => void,
  onDamage?: () => void,
): (bytes: Uint8Array) => void {
  let message: number[] | undefined;
  let inSysex = false;

  return (bytes: Uint8Array): void => {
    for (let index = 0; index < bytes.length; index++) {
      const byte = bytes[index] ?? 0;
      if (message && (byte < 0x80 || (inSysex && byte === FIRMATA.endSysex))) {
        const length = message.push(byte);
        if (inSysex ? byte < 0x80 && length < LONGEST_MESSAGE : length < 3) continue;
        const whole = message;
        message = undefined;
        if (isSound(whole)) onMessage(whole);
        else onDamage?.();
      } else {
        const starts = startsMessage(byte);
        if (message || !starts) onDamage?.();
        message = starts ? [byte] : undefined;
        inSysex = byte === FIRMATA.startSysex;
      }
    }
  };
}

function startsMessage(byte: number): boolean {
  const family = byte < 0xf0 ? byte & 0xf0 : byte;
  return (
    family === FIRMATA.startSysex ||
    family === FIRMATA.digitalMessage ||
    family === FIRMATA.analogMessage ||
    family === FIRMATA.reportVersion
  );
}

function isSound(message: readonly number[]): boolean {
  const first = message[0] ?? 0;
  const last = message[message.length - 1] ?? 0;
  if (first === FIRMATA.startSysex) {
    // firmata-io throws on a firmware report that ends before its name.
    return last === FIRMATA.endSysex && message.length >= (message[1] === SYSEX.firmware ? 7 : 3);
  }
  if (first === FIRMATA.reportVersion) return true;
  return last << 7 < ((first & 0xf0) === FIRMATA.analogMessage ? ADC_STEPS : 0x100);
}
