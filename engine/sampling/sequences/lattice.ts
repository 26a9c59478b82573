import { LANES } from '../../lanes/trace.ts';
import { indexOfLeast, range, tabulate } from '../../numerics/arrays.ts';
import { recent } from '../../numerics/recent.ts';
import { CELLS, randomWord, type Sequence } from './sequence.ts';

const vectors = recent<number[]>(24);

/**
 * Component by component: each entry is the best of a fixed set of odd candidates, by the worst-case error in the
 * Korobov space of smoothness 2 with product weights 0.3 / j^1.5. Early components try more candidates.
 */
function generatingVector(points: number, dimensions: number): number[] {
  const bernoulli = tabulate(points, (i) => 2 * Math.PI ** 2 * ((i / points) * (i / points - 1) + 1 / 6));
  // The criterion is the same at i and points − i, so half of the points will do.
  const products = new Float64Array(Math.ceil(points / 2)).fill(1);
  const vector: number[] = [];
  for (const d of range(dimensions)) {
    const count = Math.min(Math.ceil(points / 4), d < 32 ? 128 : 12);
    const candidates = range(count).map((c) => (count * 4 >= points ? 2 * c : randomWord(0, 0, d, c) % points) | 1);
    const errors = candidates.map((z) => {
      let error = 0;
      for (let i = 1, at = z; i < products.length; i++, at = (at + z) & (points - 1))
        error += products[i] * bernoulli[at];
      return error;
    });
    const best = d === 0 ? 1 : candidates[indexOfLeast(errors)];
    const weight = 0.3 / ((d + 1) * Math.sqrt(d + 1));
    for (let i = 0; i < products.length; i++) products[i] *= 1 + weight * bernoulli[Math.imul(i, best) & (points - 1)];
    vector.push(best);
  }
  return vector;
}

/** A rank-1 lattice with a random shift, folded by the tent transform. */
export const lattice: Sequence = {
  label: 'Lattice',
  summary: 'A regular, tilted grid, found by a search for each count of paths.',
  powersOfTwo: true,
  extensible: false,
  maxPoints: 2 ** 20,
  search: generatingVector,
  open:
    ({ kernel, out, dimensions, seed }) =>
    (replicate, start, points) => {
      for (const [d, z] of vectors(`${points} ${dimensions}`, () => generatingVector(points, dimensions)).entries()) {
        const stride = Math.imul(z, CELLS / points);
        let cell = (Math.imul(start, stride) + randomWord(seed, replicate, d, 0)) | 0;
        for (let lane = 0; lane < LANES; lane++, cell = (cell + stride) | 0) {
          kernel.u32[out / 4 + d * LANES + lane] = (cell << 1) ^ (cell >> 31);
        }
      }
    },
};
