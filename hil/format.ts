/** Figures as a colleague would say them. Formatting never depends on the machine's locale. */

/** Up to `decimals` places, without trailing zeros, with a true minus sign and commas from 10,000 up. */
export function formatNumber(value: number, decimals = 2): string {
  const [whole = '', fraction = ''] = Math.abs(value).toFixed(decimals).split('.');
  const digits = whole.length > 4 ? whole.replace(/\B(?=(\d{3})+$)/g, ',') : whole;
  const tail = fraction.replace(/0+$/, '');
  const text = tail ? `${digits}.${tail}` : digits;
  return value < 0 && text !== '0' ? `−${text}` : text;
}

export function formatHz(hertz: number): string {
  const size = Math.abs(hertz);
  if (size >= 1e10) return `${formatNumber(hertz / 1e9, 3)} GHz`;
  if (size >= 1e6) return `${formatNumber(hertz / 1e6, 3)} MHz`;
  if (size >= 1e3) return `${formatNumber(hertz / 1e3, 1)} kHz`;
  return `${formatNumber(hertz, 1)} Hz`;
}

export function formatNs(nanoseconds: number): string {
  const size = Math.abs(nanoseconds);
  if (size >= 1e9) return `${formatNumber(nanoseconds / 1e9, 4)} s`;
  if (size >= 1e6) return `${formatNumber(nanoseconds / 1e6, size >= 1e7 ? 1 : 3)} ms`;
  if (size >= 1e3) return `${formatNumber(nanoseconds / 1e3, 3)} µs`;
  return size === 0 ? '0 s' : `${formatNumber(nanoseconds, 1)} ns`;
}

/** "1 sweep", "3 sweeps". */
export function counted(count: number, noun: string): string {
  return `${formatNumber(count, 0)} ${noun}${count === 1 ? '' : 's'}`;
}

export function hex(value: number, digits = 4): string {
  return `0x${value.toString(16).toUpperCase().padStart(digits, '0')}`;
}
