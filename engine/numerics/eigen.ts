import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { addScaled, dot, linearCombination, type Numbers, range, tabulate } from './arrays.ts';

export interface Eigenpair {
  value: number;
  vector: Float64Array;
}

/** Makes the first entry that is clearly not zero positive, so that a seed means the same paths everywhere. */
function withFixedSign(vector: Float64Array): Float64Array {
  const lead = vector.find((entry) => Math.abs(entry) > 1e-6) ?? 1;
  return lead < 0 ? vector.map((entry) => -entry) : vector;
}

/** Of a symmetric matrix, largest in size first. */
export function eigenpairs(matrix: Numbers[]): Eigenpair[] {
  const found = new EigenvalueDecomposition(new Matrix(matrix), { assumeSymmetric: true });
  return found.realEigenvalues
    .map((value, j) => ({ value, vector: withFixedSign(Float64Array.from(found.eigenvectorMatrix.getColumn(j))) }))
    .sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
}

/** The unit vector along what `basis` leaves of `vector`, if anything. A second pass removes the first's rounding. */
export function orthonormalised(vector: Float64Array, basis: Float64Array[]): Float64Array | undefined {
  const rest = vector.slice();
  for (let pass = 0; pass < 2; pass++) for (const other of basis) addScaled(rest, other, -dot(rest, other));
  const length = Math.sqrt(dot(rest, rest));
  return length > 1e-10 * Math.sqrt(dot(vector, vector)) ? rest.map((entry) => entry / length) : undefined;
}

/**
 * The leading eigenvectors of a symmetric operator, by Lanczos's method. They are orthonormal to rounding error
 * whether or not they have converged, which is all that an unbiased simulation needs.
 */
export function leadingEigenvectors(
  apply: (v: Float64Array) => Float64Array,
  size: number,
  count: number,
): Float64Array[] {
  const steps = Math.min(size, Math.ceil(1.5 * count) + 6);
  const basis: Float64Array[] = [];
  const tridiagonal = range(steps).map(() => new Float64Array(steps));
  let image: Float64Array = new Float64Array(size);
  for (let j = 0, restart = 1; j < steps; j++) {
    let next = orthonormalised(image, basis);
    for (; !next; restart++)
      next = orthonormalised(
        tabulate(size, (i) => 1 + Math.sin(restart * (i + 1) ** 2)),
        basis,
      );
    if (j > 0) tridiagonal[j][j - 1] = tridiagonal[j - 1][j] = dot(next, image);
    basis.push(next);
    image = apply(next);
    tridiagonal[j][j] = dot(next, image);
  }
  return eigenpairs(tridiagonal)
    .slice(0, count)
    .map(({ vector }) => withFixedSign(linearCombination(basis, vector)));
}
