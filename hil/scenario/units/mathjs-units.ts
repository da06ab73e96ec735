import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Unit, UnitDefinition } from 'mathjs';

interface UnitClass {
  new (value: number, unit: string): Unit;
  createUnitSingle(name: string, definition?: string | UnitDefinition): Unit;
}

/** All that mathjs's table of units asks of a fraction: a degree Fahrenheit is 5/9 of a kelvin. */
class Fraction {
  readonly isFraction = true;

  constructor(
    private readonly numerator: number,
    private readonly denominator: number,
  ) {}

  valueOf(): number {
    return this.numerator / this.denominator;
  }
}

/**
 * mathjs's Unit class over plain numbers. Importing mathjs takes over a second, and its export map offers nothing
 * smaller, so this loads the one factory by its path; package.json pins the version for that reason.
 */
function loadUnitClass(): UnitClass {
  const require = createRequire(import.meta.url);
  const file = join(dirname(require.resolve('mathjs/package.json')), 'lib/cjs/type/unit/Unit.js');
  const { createUnitClass } = require(file) as { createUnitClass(dependencies: object): UnitClass };
  return createUnitClass({
    config: { number: 'number', predictable: false },
    addScalar: (a: number, b: number): number => a + b,
    subtractScalar: (a: number, b: number): number => a - b,
    multiplyScalar: (a: number, b: number): number => a * b,
    divideScalar: (a: number, b: number): number => a / b,
    equal: (a: number, b: number): boolean => a === b,
    isNumeric: (value: unknown): boolean => typeof value === 'number',
    pow: Math.pow,
    abs: Math.abs,
    fix: Math.trunc,
    round: Math.round,
    format: String,
    number: Number,
    Complex: {},
    BigNumber: {},
    Fraction,
  });
}

const MathUnit = loadUnitClass();
MathUnit.createUnitSingle('mph', '1 mi/h');
MathUnit.createUnitSingle('ppm');
MathUnit.createUnitSingle('ppb', '0.001 ppm');
// A ratio in decibels scales linearly with what it is divided by (dB/V). Levels such as dBm do not: see kinds.ts.
MathUnit.createUnitSingle('dB');

/** `value` `unit`s in `target`s, or undefined if mathjs does not know the unit or it measures something else. */
export function convert(value: number, unit: string, target: string): number | undefined {
  try {
    // Rounding undoes the error of a binary prefix product, so that 3.26 GHz is exactly the edge of a band.
    return Number(new MathUnit(value, unit).toNumber(target).toPrecision(14));
  } catch {
    return undefined;
  }
}
