/** The resolution filter. It is Gaussian, and an RBW is its 3 dB width. */

/** The RBW of every clause that names no other. */
export const STANDARD_RBW_HZ = 1e6;

export type Detector = 'peak' | 'rms' | 'average';

/** The filter's voltage response is exp(−f² / 2σ²). */
export function sigmaHz(rbwHz: number): number {
  return rbwHz / (2 * Math.sqrt(Math.LN2));
}

/** The share of a tone's power that passes, `offsetHz` from where the filter is tuned. */
export function powerGain(offsetHz: number, rbwHz: number): number {
  return Math.exp(-((offsetHz / sigmaHz(rbwHz)) ** 2));
}

/** How far to each side a steady tone reads within `dropDb` of its level. */
export function toneHalfWidthHz(dropDb: number, rbwHz: number): number {
  return sigmaHz(rbwHz) * Math.sqrt((dropDb / 10) * Math.LN10);
}
