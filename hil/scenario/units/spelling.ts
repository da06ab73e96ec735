/** A number and its unit as people write them, in the plain ASCII that mathjs reads. */
export interface Spelt {
  value: number;
  unit: string;
}

const NUMBER = /^([+-]?) ?((?:\d|[.,](?=\d))(?:[\d.,]|[ _'’](?=\d{3}(?!\d)))*)(e[+-]?\d+)?/i;

/** Spellings that can mean one thing only. The keys are in lower case; a small m before Hz is left for `caseSlip`. */
const ALIASES = new Map(
  Object.entries({
    hz: 'Hz',
    khz: 'kHz',
    ghz: 'GHz',
    db: 'dB',
    dbm: 'dBm',
    dbw: 'dBW',
    dbi: 'dBi',
    dbd: 'dBd',
    dbc: 'dBc',
    degc: 'degC',
    degf: 'degF',
    ppm: 'ppm',
    mph: 'mph',
    kph: 'km/h',
    kmh: 'km/h',
    km: 'km',
    v: 'V',
    msec: 'ms',
    usec: 'us',
    nsec: 'ns',
    sweeps: '',
    frames: '',
  }),
);

/** Units that mathjs knows, or nearly, and that nobody here means. */
const CASE_SLIPS: Record<string, string> = {
  mHz: 'MHz',
  mhz: 'MHz',
  mHZ: 'MHz',
  Ms: 'ms',
  MS: 'ms',
  mS: 'ms',
  uS: 'us',
  S: 's',
  Mm: 'mm',
  M: 'm',
  MV: 'mV',
  MW: 'mW',
};

/** Splits a quantity into number and unit. Returns the reason if the number cannot be read. */
export function respell(text: string): Spelt | string {
  const plain = text
    .replace(/º/g, '°')
    .normalize('NFKC')
    .replace(/[−–—‐‑]/g, '-')
    .replace(/\s+/g, ' ')
    .trim();
  const match = NUMBER.exec(plain);
  if (!match) return 'it does not begin with a number';
  const [whole, sign = '', digits = '', exponent = ''] = match;
  const decimal = asDecimal(digits.replace(/[ _'’]/g, ''));
  if (decimal === undefined) {
    return `the comma in ${digits} could mark thousands or decimals: write ${digits.replace(',', '')} or ${digits.replace(',', '.')}`;
  }
  const value = Number(sign + decimal + exponent);
  if (!Number.isFinite(value)) return `${whole} is not a number that can be used`;
  return { value, unit: respellUnit(plain.slice(whole.length)) };
}

function asDecimal(digits: string): string | undefined {
  if (!digits.includes(',')) return digits;
  if (/^[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(digits)) {
    // 10,000 is not ten to three places, and 1,234.5 leaves no doubt; 2,950 does.
    return /^\d+,\d{3}$/.test(digits) && !digits.endsWith('000') ? undefined : digits.replaceAll(',', '');
  }
  return digits.replace(',', '.');
}

function respellUnit(unit: string): string {
  return unit
    .replace(/μ/g, 'u')
    .replace(/(?:°|\bdeg(?:rees)?) ?([CF])\b/gi, 'deg$1')
    .replace(/°/g, 'deg')
    .replace(/\bper\b/g, '/')
    .replace(/\bMhz\b|\bMHZ\b/g, 'MHz')
    .replace(/[a-z]+/gi, (word) => ALIASES.get(word.toLowerCase()) ?? word)
    .replace(/ ?\/ ?/g, '/')
    .replace(/\/C$/, '/degC')
    .replace(/^\/(\w+)$/, '$1^-1')
    .trim();
}

/** Names a slip of case, such as mHz for MHz: mathjs would read it as a billionth of what was meant. */
export function caseSlip(unit: string): string | undefined {
  const slip = unit.match(/[a-z]+/gi)?.find((word) => Object.hasOwn(CASE_SLIPS, word));
  return slip && `units are case-sensitive: did you mean ${CASE_SLIPS[slip]}, not ${slip}?`;
}
