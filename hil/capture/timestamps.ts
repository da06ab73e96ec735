const DECIMAL = /^([+\-−]?)(\d{0,15})(?:[.,](\d{0,30}))?(?:e([+-]?\d{1,2}))?$/i;
const ISO_8601 = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)(?:[.,](\d{1,30}))?(Z|[+-]\d\d:?\d\d)?$/;

/** Times are kept to the picosecond, which a double holds exactly for hours. */
const FINEST_NS = 1e-3;

export function isTimestamp(cell: string): boolean {
  return (DECIMAL.test(cell) && /\d/.test(cell)) || isCalendarTime(cell);
}

export function isCalendarTime(cell: string): boolean {
  return ISO_8601.test(cell);
}

/**
 * Turns a column of times into nanoseconds from its first. Whole units and their fractions are subtracted apart, since
 * a double cannot hold a date to the nanosecond.
 */
export class Timestamps {
  private origin: { whole: number; fraction: number } | undefined;
  private decimals = Number.NEGATIVE_INFINITY;
  private significantDigits = 0;
  private magnitude = Number.NEGATIVE_INFINITY;

  constructor(private readonly unitNs: number) {}

  /** The step of the last digit. A spreadsheet keeps so many digits in all, and so rounds later times more coarsely. */
  get resolutionNs(): number {
    const step = 10 ** Math.max(-this.decimals, this.magnitude - this.significantDigits);
    return Math.max(FINEST_NS, Number((step * this.unitNs).toPrecision(12)));
  }

  read(cell: string): number | undefined {
    const decimal = DECIMAL.exec(cell);
    if (!decimal) return this.readCalendar(cell);
    const [, minus, whole = '', fraction = '', exponent] = decimal;
    if (!whole && !fraction) return undefined;
    const power = Number(exponent ?? 0);
    const digits = whole + fraction;
    const leadingZeros = digits.search(/[1-9]/);
    this.decimals = Math.max(this.decimals, fraction.length - power);
    if (leadingZeros >= 0) {
      this.significantDigits = Math.max(this.significantDigits, digits.length - leadingZeros);
      this.magnitude = Math.max(this.magnitude, whole.length - leadingZeros + power);
    }
    const sign = minus && minus !== '+' ? -1 : 1;
    if (power) return this.sinceOrigin(0, sign * Number(`${whole}.${fraction}e${power}`));
    return this.sinceOrigin(sign * Number(whole), sign * Number(`0.${fraction}`));
  }

  private readCalendar(cell: string): number | undefined {
    const [, date, time, fraction = '', zone = 'Z'] = ISO_8601.exec(cell) ?? [];
    const seconds = Date.parse(`${date}T${time}${zone}`) / 1e3;
    if (date === undefined || Number.isNaN(seconds)) return undefined;
    this.decimals = Math.max(this.decimals, fraction.length);
    return this.sinceOrigin(seconds, Number(`0.${fraction}`));
  }

  private sinceOrigin(whole: number, fraction: number): number {
    this.origin ??= { whole, fraction };
    const nanoseconds = (whole - this.origin.whole) * this.unitNs + (fraction - this.origin.fraction) * this.unitNs;
    return Math.round(nanoseconds * 1000) / 1000;
  }
}
