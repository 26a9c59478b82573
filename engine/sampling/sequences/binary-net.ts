import { LANES } from '../../lanes/kernel.ts';
import { recent } from '../../numerics/recent.ts';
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
      const width = 4 * Math.ceil(dimensions / 4);
      const table = kernel.bytes(4 * width * (BITS + 2));
      const scrambles = recent<Scramble>(REPLICATES_KEPT);
      let loaded: { replicate: number; bits: number; shifts: Int32Array } | undefined;

      /** Adds a column for each bit of the index that is new. */
      function extend({ lowers, columns }: Scramble, replicate: number, bits: number): void {
        for (let j = columns.length; j < bits; j++) {
          const [lower, column] = [new Int32Array(dimensions), new Int32Array(dimensions)];
          lowers.push(lower);
          columns.push(column);
          for (let d = 0; d < dimensions; d++) {
            lower[d] = (shiftOnly ? 1 << 31 : randomWord(seed, replicate, d, j) | (1 << 31)) >>> j;
            for (let rest = generators[d][j], digit = 0; rest; rest <<= 1, digit++)
              column[d] ^= (rest >> 31) & lowers[digit][d];
          }
        }
      }

      function load(replicate: number, bits: number): NonNullable<typeof loaded> {
        const scramble = scrambles(String(replicate), () => ({
          shifts: new Int32Array(dimensions).map((_, d) => randomWord(seed, replicate, d, BITS)),
          lowers: [],
          columns: [],
        }));
        extend(scramble, replicate, bits);
        if (!shiftOnly) kernel.u32.set(scramble.shifts, table / 4);
        for (const [j, column] of scramble.columns.entries()) kernel.u32.set(column, table / 4 + (j + 2) * width);
        return { replicate, bits, shifts: scramble.shifts };
      }

      return (replicate, start) => {
        const bits = Math.max(LANE_BITS, 32 - Math.clz32(start));
        if (loaded?.replicate !== replicate || bits > loaded.bits) loaded = load(replicate, bits);
        kernel.run.binaryPoints(table, 4 * width, start, dimensions, out);
        // Cranley and Patterson's shift is addition modulo one.
        if (shiftOnly)
          for (let i = 0; i < dimensions * LANES; i++) kernel.u32[out / 4 + i] += loaded.shifts[i >> LANE_BITS];
      };
    },
  };
}
