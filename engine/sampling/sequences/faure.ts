import { dot, range } from '../../numerics/arrays.ts';
import { openPrimeNet, PRIME_NET_OPTIONS, prime } from './prime-net.ts';
import type { Sequence } from './sequence.ts';

function primeFrom(least: number): number {
  let index = 0;
  while (prime(index) < least) index++;
  return prime(index);
}

/** The columns of Pascal's triangle to a power: C(j, i) × power^(j − i), modulo the base. */
function pascalPower(power: number, size: number, base: number): number[][] {
  const columns: number[][] = [range(size).map((i) => Number(i === 0))];
  for (const j of range(size - 1))
    columns.push(columns[j].map((entry, i) => (power * entry + (columns[j][i - 1] ?? 0)) % base));
  return columns;
}

function faureSequence(label: string, summary: string, scramble: boolean): Sequence {
  return {
    label,
    summary,
    options: PRIME_NET_OPTIONS,
    extensible: true,
    open(setup) {
      const base = primeFrom(setup.dimensions);
      return openPrimeNet(setup, {
        base: () => base,
        columns(d, size, random) {
          const columns = pascalPower(d, size, base);
          if (!scramble) return columns;
          const lower = range(size).map((i) =>
            range(i + 1).map((j) => (j === i ? 1 + random(base - 1) : random(base))),
          );
          return columns.map((column) => lower.map((row) => dot(row, column) % base));
        },
      });
    },
  };
}

export const faure = faureSequence(
  'Faure',
  'One large prime base for every coordinate. It needs very many paths to fill a long one.',
  false,
);
export const generalizedFaure = faureSequence(
  'Generalised Faure',
  "Faure's points with their digits mixed, which helps short runs.",
  true,
);
