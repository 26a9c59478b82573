// What a run keeps of a pool: its discounted cash at a few nodes, from which any quote follows with no new paths.

import { addScaled } from '../../numerics/arrays.ts';
import type { Expected } from '../analytics/expected.ts';
import { POOL_NODES } from './integrand.ts';

/** The anchors correct a pool's value at these two spreads, and so very nearly at any between or near them. */
export const POOL_SPREADS = [0, 0.015];
/** The nodes at which that correction is put into the cash. They are about a tenth and two fifths of the way along. */
const CORRECTED = [2, 5];

export interface PoolCash {
  nodes: Float64Array;
  /** In each replicate. */
  points: number;
  /** For each unit of face, by replicate and then node. */
  base: Float64Array;
  /** By scenario, the same less the base. */
  changes: Map<string, Float32Array>;
}

/** Takes from the cash at `at` what lowers its value at the two spreads by these errors. */
export function removeErrors(cash: Float64Array, at: number, nodes: Float64Array, first: number, second: number): void {
  const [early, late] = CORRECTED;
  const [a, b] = [Math.exp(-POOL_SPREADS[1] * nodes[early]), Math.exp(-POOL_SPREADS[1] * nodes[late])];
  const fromEarly = (second - b * first) / (a - b);
  cash[at + early] -= fromEarly;
  cash[at + late] -= first - fromEarly;
}

export function expectedCash({ nodes, base }: PoolCash): Expected {
  const replicates = base.length / POOL_NODES;
  const [cash, mean] = [[] as Float64Array[], new Float64Array(POOL_NODES)];
  for (let r = 0; r < replicates; r++) {
    cash.push(base.subarray(r * POOL_NODES, (r + 1) * POOL_NODES));
    addScaled(mean, cash[r], 1 / replicates);
  }
  return { nodes, cash: [...cash, mean], noise: new Array(replicates + 1).fill(0) };
}

/** At each replicate's spread, and last at their mean's: a function from cash by replicate and node to its values. */
export function discounter(nodes: Float64Array, spreads: number[]): (cash: Float64Array | Float32Array) => number[] {
  const replicates = spreads.length - 1;
  const factors = new Float64Array(spreads.length * POOL_NODES);
  for (let i = 0; i < factors.length; i++)
    factors[i] = Math.exp(-spreads[Math.floor(i / POOL_NODES)] * nodes[i % POOL_NODES]);
  return (cash) => {
    const values: number[] = [];
    let together = 0;
    for (let r = 0, at = 0; r < replicates; r++) {
      let value = 0;
      for (let j = 0; j < POOL_NODES; j++, at++) {
        value += cash[at] * factors[at];
        together += cash[at] * factors[replicates * POOL_NODES + j];
      }
      values.push(value);
    }
    values.push(together / replicates);
    return values;
  };
}
