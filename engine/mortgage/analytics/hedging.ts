// The amounts of some hedges that best cancel a book's key rates, by least squares.

import { addScaled, dot, indexOfLeast, linearCombination, range, sum } from '../../numerics/arrays.ts';

export interface HedgeRisk {
  /** For one unit. */
  keyRates: Float64Array;
  /** It is held in whole units. */
  whole: boolean;
}

export interface HedgeAmounts {
  units: number[];
  /** By place, the hedges that are left out because earlier ones, together, do nearly the same. */
  duplicates: number[];
}

/** A hedge must have this share of its risk that the earlier ones cannot make, or it could be offset against them tenfold. */
const DISTINCT = 0.1;

const lengthOf = (vector: Float64Array): number => Math.sqrt(dot(vector, vector));

/** What is left of a vector once its parts along some orthonormal ones are taken out. */
function beyond(vector: Float64Array, basis: Float64Array[]): Float64Array {
  return basis.reduce((rest, axis) => addScaled(rest, axis, -dot(axis, rest)), vector.slice());
}

function distinctOf(hedges: HedgeRisk[], places: number[]): { kept: number[]; basis: Float64Array[] } {
  const [kept, basis]: [number[], Float64Array[]] = [[], []];
  for (const place of places) {
    const rest = beyond(hedges[place].keyRates, basis);
    if (!(lengthOf(rest) > DISTINCT * lengthOf(hedges[place].keyRates))) continue;
    kept.push(place);
    basis.push(rest.map((entry) => entry / lengthOf(rest)));
  }
  return { kept, basis };
}

/** By back-substitution, since each axis is square to the hedges before its own. */
function leastSquares(target: Float64Array, hedges: HedgeRisk[], places: number[]): Map<number, number> {
  const { kept, basis } = distinctOf(hedges, places);
  const [left, units] = [target.slice(), new Map<number, number>()];
  for (const i of range(kept.length).reverse()) {
    const { keyRates } = hedges[kept[i]];
    units.set(kept[i], -dot(basis[i], left) / dot(basis[i], keyRates));
    addScaled(left, keyRates, units.get(kept[i]) as number);
  }
  return units;
}

/** The largest contract is rounded first, and the rest are solved again around it. */
export function hedgeKeyRates(book: Float64Array, hedges: HedgeRisk[]): HedgeAmounts {
  const { kept } = distinctOf(hedges, range(hedges.length));
  const [units, left] = [hedges.map(() => 0), book.slice()];
  const toRound = kept.filter((place) => hedges[place].whole);
  toRound.sort((a, b) => lengthOf(hedges[b].keyRates) - lengthOf(hedges[a].keyRates));
  let open = kept;
  for (const place of toRound) {
    units[place] = Math.round(leastSquares(left, hedges, open).get(place) as number) || 0;
    addScaled(left, hedges[place].keyRates, units[place]);
    open = open.filter((each) => each !== place);
  }
  for (const [place, amount] of leastSquares(left, hedges, open)) units[place] = amount;
  return { units, duplicates: range(hedges.length).filter((place) => !kept.includes(place)) };
}

/** One hedge cancels the duration: that which leaves the least of the key rates. */
export function hedgeDuration(book: Float64Array, hedges: HedgeRisk[]): HedgeAmounts {
  const alone = hedges.map(({ keyRates, whole }) => {
    const exact = sum(keyRates) ? -sum(book) / sum(keyRates) : 0;
    return whole ? Math.round(exact) || 0 : exact;
  });
  const lefts = hedges.map(({ keyRates }, h) =>
    sum(keyRates) ? lengthOf(linearCombination([book, keyRates], [1, alone[h]])) : Number.POSITIVE_INFINITY,
  );
  const best = indexOfLeast(lefts);
  return { units: alone.map((amount, h) => (h === best ? amount : 0)), duplicates: [] };
}
