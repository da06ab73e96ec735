import { UwbSocket } from '../uwb-socket.ts';

export const PINS = { irq: 2, reset: 9, select: 10, mosi: 11, miso: 12, clock: 13 };
export const [TXSTRT, TXDLYS, TRXOFF, WAIT4RESP, RXENAB, RXDLYE] = [0x02, 0x04, 0x40, 0x80, 0x100, 0x200];
export const TICKS_PER_US = 63_897.6;

/** Decawave's example: 12 bytes at 6.8 Mb/s and 64 MHz after 128 symbols, which it gives as 178.4 µs. */
export const SHORT_FRAME = 0x0016400c;

export class Dw1000Socket extends UwbSocket {
  /** Channel 5, with the short frame at the manual reference power. */
  tuned() {
    return this.write(0x04, 0, 4, 0x41200).write(0x2a, 0x0b, 1, 0xc0).power(0x85858585).format(SHORT_FRAME);
  }

  format(word) {
    return this.write(0x08, 0, 4, word);
  }

  power(word) {
    return this.write(0x1e, 0, 4, word);
  }

  control(bits) {
    return this.write(0x0d, 0, 4, bits);
  }

  /** Sends one frame, and returns what it emitted. */
  frame() {
    this.air.length = 0;
    return this.control(TXSTRT).wait(100_000).emitted();
  }

  /** Asks for a frame whose stamp lies `microseconds` ahead, and returns DX_TIME. */
  sendIn(microseconds) {
    const ticks = (this.read(0x06, 0, 5) + Math.round(microseconds * TICKS_PER_US)) % 2 ** 40;
    this.write(0x0a, 0, 5, ticks).control(TXSTRT | TXDLYS);
    return ticks;
  }

  get status() {
    return this.read(0x0f, 0, 4);
  }

  clear(bits = 0xffffffff) {
    return this.write(0x0f, 0, 4, bits);
  }

  get irq() {
    return this.driven.get(PINS.irq);
  }
}

export const tuned = (radio = {}, options = {}) => new Dw1000Socket(radio, options).tuned();
