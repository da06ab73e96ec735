export type DecimalMark = '.' | ',';

/** A number as a file gives it, with whatever follows it in its cell. */
export interface Figure {
  value: number;
  suffix: string;
}

const LONGEST_CELL = 100;
const PLAIN = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;
const PARTS = /^([+-]?(?:[\d.,]|['’ ](?=\d{3}(?!\d)))+)(e[+-]?\d+)? ?(.*)$/i;
const GROUPED = {
  '.': /^[+-]?[1-9]\d{0,2}(?:[,'’ ]\d{3})+(?:\.\d*)?$/,
  ',': /^[+-]?[1-9]\d{0,2}(?:[.'’ ]\d{3})+(?:,\d*)?$/,
};

/** Reads `-41.3`, `−41,3 dBm`, `2.95E+09` or `2,950,000`. `mark` settles a figure such as `2,950`. */
export function readFigure(cell: string, mark: DecimalMark): Figure | undefined {
  if (cell.length > LONGEST_CELL) return undefined;
  if (mark === '.' && PLAIN.test(cell)) return finite(Number(cell), '');
  const [, digits, exponent = '', suffix = ''] = PARTS.exec(cell.replace(/[−–]/g, '-').replace(/\s/g, ' ')) ?? [];
  if (digits === undefined) return undefined;
  const ungrouped = GROUPED[mark].test(digits) ? digits.replace(mark === '.' ? /[,'’ ]/g : /[.'’ ]/g, '') : digits;
  const text = ungrouped.replace(',', '.') + exponent;
  return PLAIN.test(text) ? finite(Number(text), suffix) : undefined;
}

function finite(value: number, suffix: string): Figure | undefined {
  return Number.isFinite(value) ? { value, suffix } : undefined;
}

/** The decimal mark that a cell proves: none for `2950`, and none for `2,950`, which reads both ways. */
export function provenMark(cell: string): DecimalMark | undefined {
  const digits = /^[+\-−–]?([\d.,'’\s]+)(e[+-]?\d)?/i.exec(cell.slice(0, LONGEST_CELL));
  const marks = digits?.[1]?.match(/[.,]/g) ?? [];
  const last = marks.at(-1) as DecimalMark | undefined;
  if (!last || !digits) return undefined;
  if (marks.length > 1) return marks[0] !== last ? last : last === '.' ? ',' : '.';
  return digits[2] || !/^[1-9]\d{0,2}[.,]\d{3}\s?$/.test(digits[1] ?? '') ? last : undefined;
}

/** Multiplies by a power of ten without leaving a rounding error, so that 5.925 GHz is exactly a band's edge. */
export function scaled(value: number, factor: number): number {
  return factor === 1 ? value : Number((value * factor).toPrecision(15));
}
