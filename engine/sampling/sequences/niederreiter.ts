// Polynomials over the field of two elements are held as the bits of an integer.
import { BITS, binaryNet } from './binary-net.ts';

const irreducibles = [0b10];

function degreeOf(polynomial: number): number {
  return 31 - Math.clz32(polynomial);
}

function divides(divisor: number, polynomial: number): boolean {
  let rest = polynomial;
  while (degreeOf(rest) >= degreeOf(divisor)) rest ^= divisor << (degreeOf(rest) - degreeOf(divisor));
  return rest === 0;
}

function irreducible(index: number): number {
  for (let trial = irreducibles[irreducibles.length - 1] + 1; irreducibles.length <= index; trial++) {
    const small = irreducibles.filter((known) => 2 * degreeOf(known) <= degreeOf(trial));
    if (!small.some((known) => divides(known, trial))) irreducibles.push(trial);
  }
  return irreducibles[index];
}

/** Row qe + u of the generator expands x^(e − u − 1) / p^(q + 1) in powers of 1/x, where p has degree e. */
function niederreiterColumns(dimension: number): Int32Array {
  const p = irreducible(dimension);
  const degree = degreeOf(p);
  const columns = new Int32Array(BITS);
  // Entry n is the coefficient of x^−n, starting from the series of 1.
  const series = new Uint8Array(BITS + degree + 1);
  series[0] = 1;
  for (let row = 0; row < BITS; row++) {
    if (row % degree === 0) {
      series.copyWithin(degree, 0).fill(0, 0, degree);
      for (let n = degree; n < series.length; n++) {
        for (let k = 1; k <= degree; k++) series[n] ^= (p >>> (degree - k)) & series[n - k];
      }
    }
    for (let j = 0; j < BITS; j++) columns[j] |= series[j + degree - (row % degree)] << (31 - row);
  }
  return columns;
}

export const niederreiter = binaryNet(
  { label: 'Niederreiter', summary: "A relative of Sobol's, built on other polynomials." },
  niederreiterColumns,
);
