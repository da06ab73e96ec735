import { plain } from './terminal.ts';

const BAR_CELLS = 24;

/** Shows how far a long job has come: a bar that redraws itself on a terminal, and plain lines elsewhere. */
export class Progress {
  private drawn = false;

  constructor(
    private readonly stream: Pick<NodeJS.WriteStream, 'write' | 'isTTY' | 'columns'>,
    private readonly total: number,
  ) {}

  /** For the bar alone. */
  show(done: number, text: string): void {
    if (!this.stream.isTTY) return;
    const filled = Math.floor((BAR_CELLS * done) / Math.max(this.total, 1));
    const line = `${'█'.repeat(filled)}${'░'.repeat(BAR_CELLS - filled)} ${done}/${this.total} ${plain(text)}`;
    this.stream.write(`\r\x1b[K${line.slice(0, (this.stream.columns || 80) - 1)}`);
    this.drawn = true;
  }

  /** For news that is worth a line in a log too. */
  tell(done: number, text: string): void {
    if (this.stream.isTTY) this.show(done, text);
    else this.stream.write(`[${done}/${this.total}] ${plain(text)}\n`);
  }

  /** Call before writing anything else. */
  clear(): void {
    if (this.drawn) this.stream.write('\r\x1b[K');
    this.drawn = false;
  }
}
