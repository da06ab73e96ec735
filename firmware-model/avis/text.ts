/** Up to `places` decimals and no separators, so that a figure can be typed back into a plan as it stands. */
export function decimal(value: number, places: number): string {
  return String(Number(value.toFixed(places))).replace('-', '−');
}

export function megahertz(hertz: number): string {
  return `${decimal(hertz / 1e6, 3)} MHz`;
}
