/** A pin by its Arduino number: D0 to D13 are 0 to 13, and A0 to A7 are 14 to 21. */
export type Pin = number;

export const FIRST_ANALOG_PIN = 14;
/** A6 and A7, which the Pro Mini has, are analogue inputs only. */
export const DIGITAL_PIN_COUNT = 20;
export const PIN_COUNT = 22;

/** The ATmega328P's hardware SPI. */
export const SPI_PINS = { select: 10, mosi: 11, miso: 12, clock: 13 } as const;

/** What the processor does to a pin. Only `high` keys a radio: a pull-up loses to the enable pin's pull-down. */
export type Level = 'low' | 'high' | 'pull-up' | 'float';

export function pinName(pin: Pin): string {
  return pin < FIRST_ANALOG_PIN ? `D${pin}` : `A${pin - FIRST_ANALOG_PIN}`;
}

/** Reads `D8`, `d8`, `8`, `A0` or a port name such as `PB0`. */
export function parsePin(text: string): Pin | undefined {
  const match = /^(D|A|PB|PC|PD|)\s*(\d{1,2})$/.exec(text.trim().toUpperCase());
  if (!match) return undefined;
  const [first, count] = PIN_FAMILIES[match[1] ?? ''] ?? [0, 0];
  const index = Number(match[2]);
  return index < count ? first + index : undefined;
}

const PIN_FAMILIES: Record<string, readonly [first: Pin, count: number]> = {
  '': [0, DIGITAL_PIN_COUNT],
  D: [0, DIGITAL_PIN_COUNT],
  A: [FIRST_ANALOG_PIN, 8],
  PD: [0, 8],
  PB: [8, 6],
  PC: [FIRST_ANALOG_PIN, 6],
};
