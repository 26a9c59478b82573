// The inverse normal of a 32-bit cell's midpoint, so that 0 and 1 never occur.
// Relative error under 1e-11 in doubles, and 2e-6 in singles.

import { below, mul, mulAdd, select, signedBy, sqrt, sub } from './arithmetic.ts';
import { type Approximation, approximate, log } from './functions.ts';
import { offset, rowAt, stateAt } from './memory.ts';
import { type Lanes, repeat, tracedPrecision, type Whole, whenAnywhere } from './trace.ts';
import { loadWords, signedNumber, topBits, WORD_ROW, xor } from './words.ts';

/** z / (1/2 − u), by 2√(u(1 − u)). The coefficients are all positive, so singles lose nothing to cancellation. */
const CENTRE: Approximation = {
  single: [
    [9.55099816, 784.642998, 7886.04378, 11617.8533, 321.53789],
    [1, 109.215303, 1530.5763, 4181.78326, 2403.45763],
  ],
  double: [
    [
      10.51924787955618, 3991.361197895207, 287034.2612556452, 6277999.431461307, 48714675.62854034, 136935419.9495602,
      125594559.7973557, 25856262.09767207, 159115.6744378874,
    ],
    [
      1, 460.5126317453626, 38818.23922486043, 1005061.419323497, 9611676.498536836, 36406821.91972609,
      54920187.70174986, 30781547.77265277, 4403377.679432227,
    ],
  ],
};

/** z, by √(−log u). */
const TAIL_FORM: Approximation['double'] = [
  [-3.127856756138866, -9.937766561167392, 5.285783659824058, 11.01534106517293, 2.760817715916873, 0.137075188909784],
  [1, 7.079764753364517, 8.044198278445782, 1.953214439140992, 0.09691928842949872],
];
const TAIL = 2 ** -12;

/** Normals for so many rows of cells. */
export function normalRows(cells: Whole, count: Whole, out: Whole): void {
  repeat(count, (i) => {
    const normal = stateAt(rowAt(out, i));
    // Twice the distance from the nearer end keeps its relative precision in either tail.
    const read = (): [twice: Lanes, side: Lanes] => {
      const words = loadWords(offset(cells, i, WORD_ROW));
      return [mulAdd(signedNumber(xor(words, topBits(words))), 2 ** -31, 2 ** -32), words];
    };
    const signed = (lower: Lanes, words: Lanes): Lanes =>
      signedBy(lower, tracedPrecision() === 'single' ? words : signedNumber(words));
    const [twice, words] = read();
    const inTail = below(twice, 2 * TAIL);
    const lower = signed(sub(twice, 1), words);
    normal.value = mul(lower, approximate(sqrt(mul(twice, sub(2, twice))), CENTRE, 0.5));
    whenAnywhere(inTail, () => {
      const [again, side] = read();
      const size = approximate(sqrt(sub(Math.LN2, log(again))), { single: TAIL_FORM, double: TAIL_FORM });
      normal.value = select(below(again, 2 * TAIL), signed(sub(0, size), side), normal.value);
    });
  });
}
