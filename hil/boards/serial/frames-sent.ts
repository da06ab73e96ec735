import type { BoardCommand } from '../../link/link.ts';

/** SPI headers and bits, from the DW1000 User Manual. */
const WRITE_SYS_CTRL = 0x8d;
const READ_SYS_STATUS = 0x0f;
const TXSTRT = 0x02;
const TXFRS = 0x80;

/** A DW1000 has no transmit pin to read back. That it sent a frame is known from its own status register. */
export class FramesSent {
  started = false;
  confirmed = false;
  /** For each reply still to come, whether it could confirm a frame. The flag may be left from an earlier run. */
  private telling: boolean[] = [];

  command(command: BoardCommand): void {
    if (command.kind !== 'spi') return;
    const [header, first = 0] = command.bytes;
    if (command.reply) this.telling.push(this.started && header === READ_SYS_STATUS);
    this.started ||= header === WRITE_SYS_CTRL && (first & TXSTRT) !== 0;
  }

  reply([, first = 0]: readonly number[]): void {
    if (this.telling.shift() && first & TXFRS) this.confirmed = true;
  }

  /** No reply that was asked for will come now. */
  restart(): void {
    this.telling = [];
  }
}
