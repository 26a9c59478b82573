import { SOBOL_TABLE } from '../../generated/sobol.ts';
import { BITS, binaryNet } from './binary-net.ts';

let table: string[] | undefined;

/** Joe and Kuo's direction numbers. Checked against the `sobol` package's own generator. */
export function sobolColumns(dimension: number): Int32Array {
  const columns = new Int32Array(BITS);
  if (dimension === 0) return columns.map((_, j) => 1 << (31 - j));
  table ??= SOBOL_TABLE.split(' ');
  const [polynomial, ...initial] = table[dimension - 1].split(',').map(Number);
  const degree = initial.length;
  for (let j = 0; j < degree; j++) columns[j] = initial[j] << (31 - j);
  for (let j = degree; j < BITS; j++) {
    let column = columns[j - degree] ^ (columns[j - degree] >>> degree);
    for (let k = 1; k < degree; k++) if ((polynomial >>> (degree - 1 - k)) & 1) column ^= columns[j - k];
    columns[j] = column;
  }
  return columns;
}

export const sobol = binaryNet('Sobol', sobolColumns);
