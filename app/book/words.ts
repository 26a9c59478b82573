// What a security's usual descriptions say that it is.

import type { Described } from './words/described.ts';
import { futureIn, swapIn, treasuryIn } from './words/hedges.ts';
import { reasonAgainst } from './words/not-valued.ts';
import { tidied } from './words/parts.ts';
import { poolIn } from './words/pools.ts';

export type { Described, PoolWords } from './words/described.ts';
export { REMIC } from './words/not-valued.ts';
export { programIn } from './words/pools.ts';

/** It gives nothing for words that it does not know. */
export function readWords(words: string): Described | undefined {
  const text = tidied(words);
  const reason = reasonAgainst(text);
  if (reason) return { kind: 'other', reason };
  return futureIn(text) ?? swapIn(text) ?? treasuryIn(text) ?? poolIn(text);
}
