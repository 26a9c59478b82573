import { LANES } from '../kernel/kernel.ts';
import { choiceOption } from '../options.ts';
import { CELL_ROW, randomWord, type Sequence } from './sequence.ts';

export const BITS = 32;
const LANE_BITS = Math.log2(LANES);

/** Matoušek's scramble: a random lower-triangular matrix, given by its columns, times a generator's column. */
function scrambled(column: number, lower: Int32Array): number {
  let result = 0;
  for (let rest = column, digit = 0; rest; rest <<= 1, digit++) if (rest < 0) result ^= lower[digit];
  return result;
}

/**
 * A digital sequence in base 2, in natural order. `columnsOf(d)` is the upper-triangular generator of dimension d:
 * entry j is what bit j of the index contributes.
 */
export function binaryNet(label: string, columnsOf: (dimension: number) => Int32Array): Sequence {
  const generators: Int32Array[] = [];
  return {
    label,
    extensible: true,
    options: { randomise: choiceOption('scramble', 'shift') },
    open({ kernel, out, dimensions, seed, options }) {
      while (generators.length < dimensions) generators.push(columnsOf(generators.length));
      const shiftOnly = options.randomise === 'shift';
      const patterns = kernel.bytes(dimensions * CELL_ROW);
      const firsts = kernel.bytes(dimensions * 4);
      const columns = new Int32Array(BITS * dimensions);
      const shifts = new Int32Array(dimensions);
      const lower = new Int32Array(BITS);
      const ready = { replicate: -1, bits: 0 };

      function randomise(replicate: number, bits: number): void {
        const cells = kernel.u32;
        for (let d = 0; d < dimensions; d++) {
          shifts[d] = randomWord(seed, replicate, d, BITS);
          for (let j = 0; j < bits; j++) {
            lower[j] = (shiftOnly ? 1 << 31 : randomWord(seed, replicate, d, j) | (1 << 31)) >>> j;
            columns[j * dimensions + d] = scrambled(generators[d][j], lower);
          }
          const row = patterns / 4 + d * LANES;
          for (let lane = 1; lane < LANES; lane++) {
            cells[row + lane] =
              cells[row + (lane & (lane - 1))] ^ columns[(31 - Math.clz32(lane & -lane)) * dimensions + d];
          }
        }
        Object.assign(ready, { replicate, bits });
      }

      return (replicate, start, points) => {
        const bits = Math.max(LANE_BITS, 32 - Math.clz32(Math.max(start, points - 1)));
        if (replicate !== ready.replicate || bits > ready.bits) randomise(replicate, bits);
        const first = kernel.u32.subarray(firsts / 4, firsts / 4 + dimensions);
        if (shiftOnly) first.fill(0);
        else first.set(shifts);
        for (let j = LANE_BITS; j < bits; j++) {
          if ((start >>> j) & 1) for (let d = 0; d < dimensions; d++) first[d] ^= columns[j * dimensions + d];
        }
        kernel.run.binaryPoints(patterns, firsts, dimensions, out);
        // Cranley and Patterson's shift is addition modulo one.
        if (shiftOnly) for (let i = 0; i < dimensions * LANES; i++) kernel.u32[out / 4 + i] += shifts[i >> LANE_BITS];
      };
    },
  };
}
