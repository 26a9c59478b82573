import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { addScaled, dot, linearCombination, type Numbers, range, tabulate, unitVectors } from './arrays.ts';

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
 * Of a symmetric tridiagonal matrix with no negative eigenvalue, largest first, by the QL method with implicit shifts.
 * The general solver takes ten times as long to warm up, which a cold valuation would feel. `beside[i]` joins i and i + 1.
 */
function tridiagonalVectors(diagonal: Float64Array, beside: Float64Array): Float64Array[] {
  const size = diagonal.length;
  const vectors = unitVectors(size);
  const isSplit = (i: number): boolean =>
    Math.abs(beside[i]) <= 1e-16 * (Math.abs(diagonal[i]) + Math.abs(diagonal[i + 1]));
  for (let first = 0, sweeps = 0; first < size - 1 && sweeps < 60 * size; sweeps++) {
    let last = first;
    while (last < size - 1 && !isSplit(last)) last++;
    if (last === first) {
      first++;
      continue;
    }
    const half = (diagonal[first + 1] - diagonal[first]) / (2 * beside[first]);
    let pivot = diagonal[last] - diagonal[first] + beside[first] / (half + (half < 0 ? -1 : 1) * Math.hypot(half, 1));
    let [sine, cosine, moved] = [1, 1, 0];
    for (let i = last - 1; i >= first; i--) {
      const [across, along] = [sine * beside[i], cosine * beside[i]];
      const length = Math.sqrt(across * across + pivot * pivot);
      beside[i + 1] = length;
      sine = across / length;
      cosine = pivot / length;
      const below = diagonal[i + 1] - moved;
      const turned = (diagonal[i] - below) * sine + 2 * cosine * along;
      moved = sine * turned;
      diagonal[i + 1] = below + moved;
      pivot = cosine * turned - along;
      rotate(vectors[i], vectors[i + 1], cosine, sine);
    }
    diagonal[first] -= moved;
    beside[first] = pivot;
    beside[last] = 0;
  }
  return range(size)
    .sort((a, b) => diagonal[b] - diagonal[a])
    .map((i) => vectors[i]);
}

function rotate(a: Float64Array, b: Float64Array, cosine: number, sine: number): void {
  for (let k = 0; k < a.length; k++) {
    const other = b[k];
    b[k] = sine * a[k] + cosine * other;
    a[k] = cosine * a[k] - sine * other;
  }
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
  const [diagonal, beside] = [new Float64Array(steps), new Float64Array(steps)];
  let image: Float64Array = new Float64Array(size);
  for (let j = 0, restart = 1; j < steps; j++) {
    let next = orthonormalised(image, basis);
    for (; !next; restart++)
      next = orthonormalised(
        tabulate(size, (i) => 1 + Math.sin(restart * (i + 1) ** 2)),
        basis,
      );
    if (j > 0) beside[j - 1] = dot(next, image);
    basis.push(next);
    image = apply(next);
    diagonal[j] = dot(next, image);
  }
  return tridiagonalVectors(diagonal, beside)
    .slice(0, count)
    .map((vector) => withFixedSign(linearCombination(basis, vector)));
}
