import { SOBOL_TABLE } from '../../generated/sobol.ts';
import { choiceOption, type Options } from '../options.ts';
import { BITS, binaryNet } from './binary-net.ts';
import { randomWord } from './sequence.ts';

let table: string[] | undefined;

/** Starting numbers. Joe and Kuo searched theirs for even pairs of coordinates, which older generators did not. */
const DIRECTIONS: Record<string, (published: number, dimension: number, j: number) => number> = {
  'joe-kuo': (published) => published,
  arbitrary: (_, dimension, j) => randomWord(0, 0, dimension, j) | 1,
  unit: () => 1,
};

/** Checked against the `sobol` package's own generator. */
export function sobolColumns(dimension: number, options?: Options): Int32Array {
  const columns = new Int32Array(BITS);
  if (dimension === 0) return columns.map((_, j) => 1 << (31 - j));
  table ??= SOBOL_TABLE.split(' ');
  const [polynomial, ...initial] = table[dimension - 1].split(',').map(Number);
  const degree = initial.length;
  for (let j = 0; j < degree; j++)
    columns[j] = DIRECTIONS[options?.directions ?? 'joe-kuo'](initial[j], dimension, j) << (31 - j);
  for (let j = degree; j < BITS; j++) {
    let column = columns[j - degree] ^ (columns[j - degree] >>> degree);
    for (let k = 1; k < degree; k++) if ((polynomial >>> (degree - 1 - k)) & 1) column ^= columns[j - k];
    columns[j] = column;
  }
  return columns;
}

export const sobol = binaryNet(
  {
    label: 'Sobol',
    summary: 'Quick to make, and very even in its first coordinates. The usual choice.',
    options: { directions: choiceOption(...Object.keys(DIRECTIONS)) },
  },
  sobolColumns,
);
