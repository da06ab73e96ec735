/** The error function of a complex argument, which mathjs lacks. */
export interface Complex {
  re: number;
  im: number;
}

const TERMS = 12;
const SCALE = Math.sqrt(TERMS / Math.SQRT2);

/** Highest power first. Weideman, "Computation of the complex error function", SIAM J. Numer. Anal. 31 (1994). */
const COEFFICIENTS = Array.from({ length: TERMS }, (_, index) => {
  const points = 2 * TERMS;
  let sum = 0;
  for (let point = 1 - points; point < points; point++) {
    const angle = (point * Math.PI) / points;
    const square = (SCALE * Math.tan(angle / 2)) ** 2;
    sum += Math.exp(-square) * (SCALE ** 2 + square) * Math.cos((TERMS - index) * angle);
  }
  return sum / (2 * points);
});

/** Past this |z|² the first terms of the continued fraction are as good. */
const FAR = 100;

/** exp(z²) erfc(z) for Re z ≥ 0, to about five digits. */
export function erfcx(re: number, im: number): Complex {
  const square = re * re + im * im;
  if (square > FAR) {
    const sumRe = re * (1 + 0.5 / square);
    const sumIm = im * (1 - 0.5 / square);
    const divisor = Math.sqrt(Math.PI) * (sumRe * sumRe + sumIm * sumIm);
    return { re: sumRe / divisor, im: -sumIm / divisor };
  }
  // With w = 1 / (SCALE + z), it is 2 p w² + w / √π, where p is the polynomial at 2 SCALE w − 1.
  const size = square + SCALE * (SCALE + 2 * re);
  const wRe = (SCALE + re) / size;
  const wIm = -im / size;
  const atRe = 2 * SCALE * wRe - 1;
  const atIm = 2 * SCALE * wIm;
  let pRe = 0;
  let pIm = 0;
  for (let index = 0; index < TERMS; index++) {
    const nextRe = pRe * atRe - pIm * atIm + (COEFFICIENTS[index] ?? 0);
    pIm = pRe * atIm + pIm * atRe;
    pRe = nextRe;
  }
  const innerRe = 2 * (pRe * wRe - pIm * wIm) + 1 / Math.sqrt(Math.PI);
  const innerIm = 2 * (pRe * wIm + pIm * wRe);
  return { re: innerRe * wRe - innerIm * wIm, im: innerRe * wIm + innerIm * wRe };
}

/** The area under the unit Gaussian to the left of `x`. */
export function normalCdf(x: number): number {
  if (Math.abs(x) > 6) return x > 0 ? 1 : 0;
  const tail = (Math.exp((-x * x) / 2) * erfcx(Math.abs(x) / Math.SQRT2, 0).re) / 2;
  return x > 0 ? 1 - tail : tail;
}
