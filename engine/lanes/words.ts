// Lanes as 32-bit words, for the bit arithmetic of points. A row of words has the size of a row of singles.

import { offset, splitAddress } from './memory.ts';
import { effect, LANES, type Lanes, pure, traced, tracedWhole, type Whole } from './trace.ts';

export const WORD_ROW = LANES * 4;

export function loadWords(row: Whole): Lanes {
  const [base, bytes] = splitAddress(row);
  return effect('loadWords', [base], bytes);
}

/** A word of a table, in every lane. */
export function wordEntry(table: Whole, index: Whole = 0): Lanes {
  const [base, bytes] = splitAddress(offset(table, index, 4));
  return pure('wordEntry', [base], bytes);
}

/** A count or a parameter, in every lane. */
export function wordOf(value: Whole): Lanes {
  return pure('word', [tracedWhole(value)]);
}

function binary(name: string): (a: Lanes, b: Lanes) => Lanes {
  return (a, b) => pure(name, [traced(a), traced(b)]);
}

export const xor = binary('xor');
export const and = binary('and');
export const addWords = binary('addWords');

export function rotateWords(x: Lanes, by: number): Lanes {
  return pure('or', [pure('wordsLeft', [traced(x)], by), pure('wordsRight', [traced(x)], 32 - by)]);
}

/** All ones where the top bit is set. */
export function topBits(x: Lanes): Lanes {
  return pure('wordsRightSigned', [traced(x)], 31);
}

export function signedNumber(words: Lanes): Lanes {
  return pure('fromWords', [traced(words)]);
}
