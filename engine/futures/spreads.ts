// Each bond's spread over the curve after delivery, at which its forward price is the one that its market price implies.

import { InputError } from '../errors.ts';
import { daysBetween } from '../market/dates.ts';
import { indexOfLeast, range } from '../numerics/arrays.ts';
import { findRoot } from '../numerics/roots.ts';
import type { DeliverableBond } from './contract.ts';

const WIDEST_SPREAD = 0.2;

/**
 * `forwardAt` prices a bond at a continuous spread. One with no target takes the spread of the nearest maturity that has
 * one, since on the bare curve it could look cheapest for no reason.
 */
export function fitSpreads(
  bonds: DeliverableBond[],
  targets: (number | undefined)[],
  forwardAt: (bond: number, spread: number) => number,
): number[] {
  const priced = range(bonds.length).filter((b) => targets[b] !== undefined);
  const spreads = priced.map((b) => {
    const spread = findRoot((trial) => forwardAt(b, trial) - (targets[b] as number), -WIDEST_SPREAD, WIDEST_SPREAD);
    if (spread !== undefined) return spread;
    throw new InputError(
      `bonds[${b}].price: ${bonds[b].price} is more than ${100 * WIDEST_SPREAD}% in yield from the curve. Check the price, which is per 100 of face, and the repo rate.`,
    );
  });
  return bonds.map(({ maturity }, b) => {
    const gaps = priced.map((other) => (other === b ? -1 : Math.abs(daysBetween(maturity, bonds[other].maturity))));
    return spreads[indexOfLeast(gaps)] ?? 0;
  });
}
