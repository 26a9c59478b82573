import { LANES } from '../kernel/kernel.ts';
import { recent } from '../numerics/recent.ts';
import { choiceOption } from '../options.ts';
import { randomWord, type Sequence } from './sequence.ts';

export const BITS = 32;
const LANE_BITS = Math.log2(LANES);

const REPLICATES_KEPT = 64;

/** Matoušek's scramble multiplies each generator by a random lower-triangular matrix. Both are held by column and dimension. */
interface Scramble {
  shifts: Int32Array;
  lowers: Int32Array[];
  columns: Int32Array[];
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
      const [patterns, firsts] = [kernel.bytes(LANE_BITS * dimensions * 4), kernel.bytes(dimensions * 4)];
      const scrambles = recent<Scramble>(REPLICATES_KEPT);

      /** Adds a column for each bit of the index that is new. */
      function extend({ lowers, columns }: Scramble, replicate: number, bits: number): void {
        for (let j = columns.length; j < bits; j++) {
          const [lower, column] = [new Int32Array(dimensions), new Int32Array(dimensions)];
          lowers.push(lower);
          columns.push(column);
          for (let d = 0; d < dimensions; d++) {
            lower[d] = (shiftOnly ? 1 << 31 : randomWord(seed, replicate, d, j) | (1 << 31)) >>> j;
            for (let rest = generators[d][j], digit = 0; rest; rest <<= 1, digit++) column[d] ^= (rest >> 31) & lowers[digit][d];
          }
        }
      }

      return (replicate, start) => {
        const scramble = scrambles(String(replicate), () => ({
          shifts: Int32Array.from({ length: dimensions }, (_, d) => randomWord(seed, replicate, d, BITS)),
          lowers: [],
          columns: [],
        }));
        const { shifts, columns } = scramble;
        extend(scramble, replicate, Math.max(LANE_BITS, 32 - Math.clz32(start)));
        const cells = kernel.u32;
        for (let j = 0; j < LANE_BITS; j++) cells.set(columns[j], patterns / 4 + j * dimensions);
        const first = cells.subarray(firsts / 4, firsts / 4 + dimensions);
        if (shiftOnly) first.fill(0);
        else first.set(shifts);
        for (let j = LANE_BITS; j < columns.length; j++) {
          const column = columns[j];
          if ((start >>> j) & 1) for (let d = 0; d < dimensions; d++) first[d] ^= column[d];
        }
        kernel.run.binaryPoints(patterns, firsts, dimensions, out);
        // Cranley and Patterson's shift is addition modulo one.
        if (shiftOnly) for (let i = 0; i < dimensions * LANES; i++) cells[out / 4 + i] += shifts[i >> LANE_BITS];
      };
    },
  };
}
