import { InputError } from '../errors.ts';
import { DIGITAL_PIN_COUNT, FIRST_ANALOG_PIN, type Pin, pinName, SPI_PINS } from '../signals/pins.ts';
import type { Wiring } from './link.ts';
import { SENSOR_CHANNELS } from './sensors.ts';

/** The pins that the board has a use of its own for, whatever the wiring. */
export const RESERVED_PINS: ReadonlyMap<Pin, string> = new Map<Pin, string>([
  [0, 'the serial line'],
  [1, 'the serial line'],
  [SPI_PINS.mosi, 'the SPI bus'],
  [SPI_PINS.miso, 'the SPI bus'],
  [SPI_PINS.clock, 'the SPI bus'],
  [FIRST_ANALOG_PIN + SENSOR_CHANNELS.temperature, 'the temperature sensor'],
  [FIRST_ANALOG_PIN + SENSOR_CHANNELS.supply, "the radio's supply"],
]);

/** What each pin in use is for. Throws InputError if two uses meet on one. */
export function claimPins(wiring: Wiring): Map<Pin, string> {
  const uses = new Map(RESERVED_PINS);

  function claim(pin: Pin | undefined, use: string): void {
    if (pin === undefined) return;
    const taken = pin < DIGITAL_PIN_COUNT ? uses.get(pin) : 'analogue input only';
    if (taken) throw new InputError(`${use} cannot be on ${pinName(pin)}: the model's board uses it for ${taken}`);
    uses.set(pin, use);
  }

  claim(wiring.select, "the radio's select pin");
  // The SPI port stays a master only while its own select pin is an output.
  if (wiring.select !== undefined && !uses.has(SPI_PINS.select)) uses.set(SPI_PINS.select, 'the SPI bus');
  claim(wiring.enable, 'the transmit pin');
  claim(wiring.lock, "the synthesiser's MUXOUT");
  claim(wiring.presence, 'the vehicle sensor');
  return uses;
}
