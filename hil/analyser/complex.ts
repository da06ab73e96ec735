/** The complex arithmetic behind a filter's response to a chirp. mathjs has it too, but takes too long to load. */
export interface Complex {
  re: number;
  im: number;
}

export function complex(re: number, im: number): Complex {
  return { re, im };
}

export function times(a: Complex, b: Complex): Complex {
  return complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
}

export function polar(size: number, radians: number): Complex {
  return complex(size * Math.cos(radians), size * Math.sin(radians));
}

const TERMS = 14;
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

/** exp(z²) erfc(z) for Re z ≥ 0, to about six digits. */
export function erfcx(re: number, im: number): Complex {
  const size = (SCALE + re) ** 2 + im * im;
  const inverse = complex((SCALE + re) / size, -im / size);
  const ratioRe = 2 * SCALE * inverse.re - 1;
  const ratioIm = 2 * SCALE * inverse.im;
  let sumRe = 0;
  let sumIm = 0;
  for (let index = 0; index < TERMS; index++) {
    const nextRe = sumRe * ratioRe - sumIm * ratioIm + (COEFFICIENTS[index] ?? 0);
    sumIm = sumRe * ratioIm + sumIm * ratioRe;
    sumRe = nextRe;
  }
  const inner = times(complex(2 * sumRe, 2 * sumIm), inverse);
  return times(complex(inner.re + 1 / Math.sqrt(Math.PI), inner.im), inverse);
}

/** The area under the unit Gaussian to the left of `x`. */
export function normalCdf(x: number): number {
  if (Math.abs(x) > 6) return x > 0 ? 1 : 0;
  const tail = (Math.exp((-x * x) / 2) * erfcx(Math.abs(x) / Math.SQRT2, 0).re) / 2;
  return x > 0 ? 1 - tail : tail;
}
