import { InputError } from '../errors.ts';
import { MEBIBYTE, readInput } from '../files/read.ts';
import { decodeText } from '../files/text.ts';
import { refuseBinary } from './binary.ts';
import { declaredSeparator, quoted, splitCells } from './cells.ts';
import { type DecimalMark, type Figure, provenMark, readFigure } from './numbers.ts';
import { isUnit } from './units.ts';

export interface Row {
  line: number;
  text: string;
  /** Without the sign that starts a comment. */
  cells: string[];
  comment: boolean;
}

const MAX_BYTES = 32 * MEBIBYTE;
const SEPARATORS = [';', '\t', ',', '|', ' '];
const SAMPLED_LINES = 500;
/** A lone `#` heads a column of row numbers, and `#N/A` and `#DIV/0!` are a spreadsheet's errors. */
const COMMENT = /^\s*(?:[!%]|#(?![,;\t]|N\/A|[A-Z/0]{3,5}[!?])|\/\/)+ */;
const NO_VALUE = /^(?:|-+|n\/?a|#n\/a|nan|[+-]?(?:inf(?:inity)?|∞))$/i;

/** What instruments and spreadsheets write where there is no reading. */
export function isNoValue(cell: string): boolean {
  return NO_VALUE.test(cell);
}

/** A text file as rows of cells, whatever its encoding, separator and decimal mark. Empty rows and rules are left out. */
export class Sheet {
  readonly rows: Row[] = [];
  readonly separator: string;
  private readonly mark: DecimalMark;

  constructor(readonly file: string) {
    const bytes = readInput(file, 'a trace or an antenna pattern', MAX_BYTES);
    refuseBinary(bytes, file);
    // Keysight's N9340 and ESA end their fields with NUL, and DOS tools end a file with Ctrl-Z.
    const lines = decodeText(bytes).replaceAll('\0', '').replaceAll('\x1a', '').split('\n');
    const declared = declaredSeparator(lines[0] ?? '');
    if (declared) lines[0] = '';
    const sample = spread(lines.filter((line) => /\d/.test(line) && !COMMENT.test(line)));
    this.separator = declared ?? likeliestSeparator(sample);
    for (const [index, text] of lines.entries()) {
      const content = text.replace(COMMENT, '');
      const cells = splitCells(content, this.separator);
      if (cells.some((cell) => /[^-]/.test(cell)))
        this.rows.push({ line: index + 1, text, cells, comment: content !== text });
    }
    if (this.rows.length === 0) throw this.error('the file is empty');
    this.mark = this.decimalMark();
  }

  /** The number in a cell that holds nothing else but a unit. */
  figure(cell: string | undefined): Figure | undefined {
    return measure(cell ?? '', this.mark);
  }

  /** Whether a row holds two numbers or more, and no words but units. */
  isNumeric(row: Row): boolean {
    return !row.comment && numericness(row.cells, this.mark) === 2;
  }

  error(cause: string, row?: Row): InputError {
    return new InputError(cause, row ? { file: this.file, line: row.line } : { file: this.file });
  }

  private decimalMark(): DecimalMark {
    const votes = { '.': 0, ',': 0 };
    let doubtful: { row: Row; cell: string } | undefined;
    for (const row of spread(this.rows).filter(({ comment }) => !comment)) {
      for (const cell of row.cells.filter((each) => measure(each, '.') ?? measure(each, ','))) {
        const mark = provenMark(cell);
        if (mark) votes[mark]++;
        else if (cell.includes(',')) doubtful ??= { row, cell };
      }
    }
    if (votes['.'] + votes[','] > 0) return votes[','] > votes['.'] ? ',' : '.';
    if (!doubtful) return '.';
    // A spreadsheet separates by semicolons where the comma is the decimal mark.
    if (this.separator === ';') return ',';
    throw this.error(
      `${quoted(doubtful.cell)} is ambiguous, as its comma may mark decimals or thousands: ` +
        'save the table with decimal points and no thousands separator',
      doubtful.row,
    );
  }
}

function measure(cell: string, mark: DecimalMark): Figure | undefined {
  const figure = readFigure(cell, mark);
  return figure && (figure.suffix === '' || isUnit(figure.suffix)) ? figure : undefined;
}

/** 2 for a row of numbers, 1 for a row with words beside its numbers, 0 for fewer than two numbers. */
function numericness(cells: readonly string[], mark: DecimalMark): number {
  const others = cells.filter((cell) => !measure(cell, mark));
  if (cells.length - others.length < 2) return 0;
  return others.every((cell) => isNoValue(cell) || isUnit(cell)) ? 2 : 1;
}

/**
 * The separator that makes most rows of numbers. Of those that come close, the one that is least likely to mean
 * something else: spaces split a table of tabs too, and its titles besides.
 */
function likeliestSeparator(lines: readonly string[]): string {
  const scores = SEPARATORS.map((separator) =>
    lines.reduce((sum, line) => {
      const cells = splitCells(line, separator);
      return sum + Math.max(numericness(cells, '.'), numericness(cells, ','));
    }, 0),
  );
  const best = Math.max(...scores);
  return SEPARATORS.find((_, index) => (scores[index] ?? 0) >= 0.75 * best) ?? ',';
}

/** At most SAMPLED_LINES items, taken evenly. */
function spread<Item>(items: readonly Item[]): Item[] {
  const step = Math.ceil(items.length / SAMPLED_LINES);
  return items.filter((_, index) => index % step === 0);
}
