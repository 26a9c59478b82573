import { offset, store } from '../../lanes/memory.ts';
import { LANES, repeat, type Whole } from '../../lanes/trace.ts';
import { addWords, loadWords, rotateWords, WORD_ROW, wordOf, xor } from '../../lanes/words.ts';
import { range } from '../../numerics/arrays.ts';
import type { Sequence } from './sequence.ts';

const TURNS = [
  [13, 15, 26, 6],
  [17, 29, 16, 24],
];

/** Threefry-2x32-20 (Salmon and others, 2011). The counter is (index, dimension / 2), and each fills a pair of rows. */
function threefry(seed: Whole, replicate: Whole, start: Whole, lanes: Whole, pairs: Whole, out: Whole): void {
  const keys = [wordOf(seed), wordOf(replicate)];
  keys.push(xor(xor(keys[0], keys[1]), wordOf(0x1bd11bda)));
  repeat(pairs, (pair) => {
    let a = addWords(loadWords(lanes), addWords(wordOf(start), keys[0]));
    let b = addWords(wordOf(pair), keys[1]);
    for (let group = 1; group <= 5; group++) {
      for (const turn of TURNS[(group - 1) % 2]) {
        a = addWords(a, b);
        b = xor(rotateWords(b, turn), a);
      }
      a = addWords(a, keys[group % 3]);
      b = addWords(b, addWords(keys[(group + 1) % 3], wordOf(group)));
    }
    const rows = offset(out, pair, 2 * WORD_ROW);
    store(rows, a);
    store(offset(rows, WORD_ROW), b);
  });
}

export const random: Sequence = {
  label: 'Pseudo-random',
  summary: 'Plain Monte Carlo, the baseline. Constructions make no difference to it.',
  extensible: true,
  open({ kernel, out, dimensions, seed }) {
    const [run, lanes] = [kernel.routine(threefry, 'single'), kernel.integers(range(LANES))];
    return (replicate, start) => run(seed, replicate, start, lanes, Math.ceil(dimensions / 2), out);
  },
};
