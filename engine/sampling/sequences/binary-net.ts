import { offset, rowAt, store } from '../../lanes/memory.ts';
import { LANES, repeat, type Whole } from '../../lanes/trace.ts';
import { and, loadWords, WORD_ROW, wordEntry, xor } from '../../lanes/words.ts';
import { range } from '../../numerics/arrays.ts';
import { recent } from '../../numerics/recent.ts';
import { choiceOption, type MethodPart, type Options } from '../options.ts';
import { randomWord, type Sequence, streamOf, stretchStart, wordIn } from './sequence.ts';

export const BITS = 32;
const LANE_BITS = Math.log2(LANES);

const REPLICATES_KEPT = 64;

/** Matoušek's scramble multiplies each generator by a random lower-triangular matrix. Both are held by column and dimension. */
interface Scramble {
  /** Missing if the generators are left as they are. */
  streams?: Int32Array;
  shifts: Int32Array;
  lowers: Int32Array[];
  columns: Int32Array[];
}

/** For each dimension, a row of what the lanes' own bits of the index add. `masks` has a row for each of those bits. */
function laneWords(columns: Whole, stride: Whole, masks: Whole, dimensions: Whole, out: Whole): void {
  repeat(dimensions, (d) => {
    const added = range(LANE_BITS).map((bit) =>
      and(wordEntry(offset(columns, bit, stride), d), loadWords(rowAt(masks, bit))),
    );
    store(rowAt(out, d), added.reduce(xor));
  });
}

function addColumn(column: Whole, rows: Whole, firsts: Whole): void {
  repeat(rows, (i) => store(rowAt(firsts, i), xor(loadWords(rowAt(firsts, i)), loadWords(rowAt(column, i)))));
}

function batchOf(firsts: Whole, lanes: Whole, dimensions: Whole, out: Whole): void {
  repeat(dimensions, (d) => store(rowAt(out, d), xor(wordEntry(firsts, d), loadWords(rowAt(lanes, d)))));
}

function pointAt(generator: Int32Array, index: number): number {
  return generator.reduce((cell, column, bit) => ((index >>> bit) & 1 ? cell ^ column : cell), 0);
}

/** Adds a column for each bit of the index that is new. */
function extend(
  { streams, lowers, columns }: Scramble,
  generators: Int32Array[],
  seed: number,
  replicate: number,
  bits: number,
): void {
  for (let j = columns.length; j < bits; j++) {
    const [lower, column] = [new Int32Array(generators.length), new Int32Array(generators.length)];
    lowers.push(lower);
    columns.push(column);
    for (let d = 0; d < lower.length; d++) {
      lower[d] = ((streams ? wordIn(streams[d], seed, replicate, j) : 0) | (1 << 31)) >>> j;
      let word = 0;
      for (let rest = generators[d][j], digit = 0; rest; rest <<= 1, digit++) word ^= (rest >> 31) & lowers[digit][d];
      column[d] = word;
    }
  }
}

/**
 * A digital sequence in base 2, in natural order. `columnsOf(d)` is the upper-triangular generator of dimension d:
 * entry j is what bit j of the index contributes.
 */
export function binaryNet(part: MethodPart, columnsOf: (dimension: number, options: Options) => Int32Array): Sequence {
  const generatorsBy = new Map<string | undefined, Int32Array[]>();
  // A job's runs share their seed, and so their scrambles.
  const scrambles = recent<Scramble>(REPLICATES_KEPT);
  return {
    ...part,
    extensible: true,
    options: { randomise: choiceOption('scramble', 'shift', 'none'), ...part.options },
    open({ kernel, out, dimensions, seed, options }) {
      const generators = generatorsBy.get(options.directions) ?? [];
      generatorsBy.set(options.directions, generators);
      while (generators.length < dimensions) generators.push(columnsOf(generators.length, options));
      const { randomise = 'scramble' } = options;
      const shiftOnly = randomise === 'shift';
      // A digital shift by one of its own points turns a sequence's first 2ᵐ points into the block of 2ᵐ around that point.
      const shiftOf = (replicate: number, d: number): number =>
        randomise === 'none'
          ? pointAt(generators[d], stretchStart(seed, replicate))
          : randomWord(seed, replicate, d, BITS);
      const width = LANES * Math.ceil(dimensions / LANES);
      const [firsts, columnTable, lanes] = [4 * width, 4 * width * BITS, dimensions * WORD_ROW].map((size) =>
        kernel.bytes(size),
      );
      const masks = kernel.integers(range(LANE_BITS * LANES).map((i) => -(((i % LANES) >> (i >> LANE_BITS)) & 1)));
      const [spread, flip, fill] = [laneWords, addColumn, batchOf].map((formula) => kernel.routine(formula, 'single'));
      const used = generators.slice(0, dimensions);
      let loaded: { replicate: number; bits: number; shifts: Int32Array } | undefined;

      function load(replicate: number, bits: number): NonNullable<typeof loaded> {
        const scramble = scrambles(`${options.directions} ${randomise} ${dimensions} ${seed} ${replicate}`, () => ({
          streams:
            randomise === 'scramble'
              ? new Int32Array(dimensions).map((_, d) => streamOf(seed, replicate, d))
              : undefined,
          shifts: new Int32Array(dimensions).map((_, d) => shiftOf(replicate, d)),
          lowers: [],
          columns: [],
        }));
        extend(scramble, used, seed, replicate, bits);
        for (const [j, column] of scramble.columns.slice(0, bits).entries())
          kernel.u32.set(column, columnTable / 4 + j * width);
        spread(columnTable, 4 * width, masks, dimensions, lanes);
        return { replicate, bits, shifts: scramble.shifts };
      }

      return (replicate, start) => {
        const bits = Math.max(LANE_BITS, 32 - Math.clz32(start));
        if (loaded?.replicate !== replicate || bits > loaded.bits) loaded = load(replicate, bits);
        if (shiftOnly) kernel.u32.fill(0, firsts / 4, firsts / 4 + width);
        else kernel.u32.set(loaded.shifts, firsts / 4);
        for (let bit = LANE_BITS; bit < bits; bit++)
          if ((start >> bit) & 1) flip(columnTable + 4 * width * bit, width / LANES, firsts);
        fill(firsts, lanes, dimensions, out);
        // Cranley and Patterson's shift is addition modulo one.
        if (shiftOnly)
          for (let i = 0; i < dimensions * LANES; i++) kernel.u32[out / 4 + i] += loaded.shifts[i >> LANE_BITS];
      };
    },
  };
}
