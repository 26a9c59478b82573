import { LANES } from '../../lanes/trace.ts';
import { WORD_ROW } from '../../lanes/words.ts';
import { range } from '../../numerics/arrays.ts';
import { openPrimeNet, PRIME_NET_OPTIONS, type PrimeNet, prime } from './prime-net.ts';
import { CELLS, randomWord, type Sequence } from './sequence.ts';

/** With the shift, each digit gets its own random permutation d → (a × d + c) mod p. */
const permutedDigits: PrimeNet = {
  base: prime,
  columns: (d, size, random) =>
    range(size).map((j) => range(size).map((i) => (i === j ? 1 + random(prime(d) - 1) : 0))),
};

const plainDigits: PrimeNet = {
  base: prime,
  columns: (_, size) => range(size).map((j) => range(size).map((i) => Number(i === j))),
};

export const halton: Sequence = {
  label: 'Halton',
  summary: 'A prime base for each coordinate. Even in the first few, and slow to fill the rest.',
  options: PRIME_NET_OPTIONS,
  extensible: true,
  open: (setup) => openPrimeNet(setup, setup.options.randomise === 'none' ? plainDigits : permutedDigits),
};

/** The first coordinate is index / points, and Halton's follow. */
export const hammersley: Sequence = {
  label: 'Hammersley',
  summary: "Halton's points behind an evenly spaced first coordinate. A run cannot be extended.",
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
