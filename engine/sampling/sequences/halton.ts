import { LANES } from '../../lanes/trace.ts';
import { WORD_ROW } from '../../lanes/words.ts';
import { range } from '../../numerics/arrays.ts';
import { openPrimeNet, type PrimeNet, prime } from './prime-net.ts';
import { CELLS, randomWord, type Sequence } from './sequence.ts';

/** With the shift, each digit gets its own random permutation d → (a × d + c) mod p. */
const permutedDigits: PrimeNet = {
  base: prime,
  columns: (d, size, random) =>
    range(size).map((j) => range(size).map((i) => (i === j ? 1 + random(prime(d) - 1) : 0))),
};

export const halton: Sequence = {
  label: 'Halton',
  extensible: true,
  open: (setup) => openPrimeNet(setup, permutedDigits),
};

/** The first coordinate is index / points, and Halton's follow. */
export const hammersley: Sequence = {
  label: 'Hammersley',
  extensible: false,
  open(setup) {
    const { kernel, out, seed, dimensions } = setup;
    const fillRest = openPrimeNet({ ...setup, out: out + WORD_ROW, dimensions: dimensions - 1 }, permutedDigits);
    return (replicate, start, points) => {
      fillRest(replicate, start, points);
      const shift = randomWord(seed, replicate, -1, 0);
      for (let lane = 0; lane < LANES; lane++) kernel.u32[out / 4 + lane] = (((start + lane) / points) * CELLS) ^ shift;
    };
  },
};
