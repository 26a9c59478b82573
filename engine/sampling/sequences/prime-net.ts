import { LANES } from '../../lanes/trace.ts';
import { choiceOption } from '../options.ts';
import { CELLS, type Fill, randomWord, type SequenceSetup, stretchStart } from './sequence.ts';

export const PRIME_NET_OPTIONS = { randomise: choiceOption('scramble', 'none') };

const primes = [2];

export function prime(index: number): number {
  for (let trial = primes[primes.length - 1] + 1; primes.length <= index; trial++) {
    if (primes.every((known) => trial % known !== 0)) primes.push(trial);
  }
  return primes[index];
}

export interface PrimeNet {
  base(dimension: number): number;
  /** The generator's columns, `size` digits square. `random(n)` draws a whole number below n for this replicate. */
  columns(dimension: number, size: number, random: (below: number) => number): number[][];
}

/** A digital sequence in prime bases, with a random digital shift. Unrandomised, it has one generator for every seed. */
export function openPrimeNet({ kernel, out, dimensions, seed, options }: SequenceSetup, net: PrimeNet): Fill {
  const plain = options.randomise === 'none';
  function randomised(replicate: number, d: number): { base: number; columns: number[][]; shift: number[] } {
    const base = net.base(d);
    const size = Math.ceil(32 / Math.log2(base));
    let position = 0;
    const stream: [number, number] = plain ? [0, 0] : [seed, replicate];
    const random = (below: number): number => Math.floor((randomWord(...stream, d, position++) / CELLS) * below);
    const shift = Array.from({ length: size }, () => (plain ? 0 : random(base)));
    return { base, shift, columns: net.columns(d, size, random) };
  }

  let ready = { replicate: Number.NaN, generators: [] as ReturnType<typeof randomised>[] };
  const [index, digits] = [new Int32Array(33), new Int32Array(33)];
  return (replicate, start) => {
    if (replicate !== ready.replicate) {
      ready = { replicate, generators: Array.from({ length: dimensions }, (_, d) => randomised(replicate, d)) };
    }
    const first = start + (plain ? stretchStart(seed, replicate) : 0);
    for (const [d, { base, columns, shift }] of ready.generators.entries()) {
      const size = shift.length;
      digits.set(shift);
      for (let j = 0, rest = first; j < size; j++, rest = Math.floor(rest / base)) {
        index[j] = rest % base;
        if (index[j]) for (let i = 0; i < size; i++) digits[i] = (digits[i] + index[j] * columns[j][i]) % base;
      }
      const scale = CELLS / base ** size;
      for (let lane = 0; lane < LANES; lane++) {
        let whole = 0;
        for (let i = 0; i < size; i++) whole = whole * base + digits[i];
        kernel.u32[out / 4 + d * LANES + lane] = (whole + 0.5) * scale;
        // Every digit of the index that changes, by counting or by wrapping, rises by one modulo the base.
        for (let j = 0; j < size; j++) {
          const column = columns[j];
          for (let i = 0; i < size; i++) {
            const next = digits[i] + column[i];
            digits[i] = next >= base ? next - base : next;
          }
          if (++index[j] < base) break;
          index[j] = 0;
        }
      }
    }
  };
}
