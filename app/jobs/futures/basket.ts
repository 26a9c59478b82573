// The deliverable bonds as the result gives them, with their basis, and what is doubtful about their prices.

import { forwardFromRepo, repoFromForward } from '../../../engine/futures/basis.ts';
import type { DeliverableBond } from '../../../engine/futures/contract.ts';
import type { Basket } from '../../../engine/futures/delivery.ts';
import { money, plain } from '../../report/format.ts';

export interface BondFigures {
  name: string;
  maturity: string;
  couponPct: number;
  price?: number;
  conversionFactor: number;
  forwardPrice: number;
  /** Over the curve, when the bonds are fitted to prices. */
  spreadBp?: number;
  /** In points. These three need the bond's price and the future's. */
  grossBasis?: number;
  netBasis?: number;
  impliedRepoPct?: number;
}

/** In points, and in basis points. */
const LARGE_MISS = 0.5;
const WIDE_SPREAD = 100;

export function bondFigures(
  bonds: DeliverableBond[],
  prices: (number | undefined)[],
  { conversionFactors, forwardPrices, spreads, carries, repo }: Basket,
  futuresPrice?: number,
): BondFigures[] {
  return bonds.map((bond, b) => {
    const [price, carry] = [prices[b], carries[b]];
    const figures = {
      ...bond,
      price,
      name: bond.name ?? `${plain(bond.couponPct)}% ${bond.maturity}`,
      conversionFactor: conversionFactors[b],
      forwardPrice: forwardPrices[b],
      spreadBp: spreads && 1e4 * spreads[b],
    };
    if (futuresPrice === undefined || price === undefined || !carry) return figures;
    const invoice = futuresPrice * conversionFactors[b];
    const implied = repoFromForward(carry, invoice);
    return {
      ...figures,
      grossBasis: price - invoice,
      netBasis: forwardFromRepo(carry, repo) - invoice,
      impliedRepoPct: implied && 100 * implied,
    };
  });
}

function someOf(bonds: BondFigures[]): string {
  return bonds.length > 1 ? `${bonds[0].name} and ${bonds.length - 1} more` : bonds[0].name;
}

export function priceWarnings(bonds: BondFigures[], { carries, repo, spreads }: Basket, quoted: boolean): string[] {
  const unpriced = bonds.filter(({ price }) => price === undefined);
  const wide = bonds.filter(({ price, spreadBp = 0 }) => price !== undefined && Math.abs(spreadBp) > WIDE_SPREAD);
  const miss = Math.max(
    ...carries.map((carry, b) => (carry ? Math.abs(forwardFromRepo(carry, repo) - bonds[b].forwardPrice) : 0)),
  );
  return [
    miss > LARGE_MISS &&
      `The curve misses the bonds' market prices by as much as ${money(miss, 1)} points, and so the future will miss its own. Fit the bonds to their prices.`,
    spreads &&
      unpriced.length &&
      `There is no price for ${someOf(unpriced)}, so the spread of the nearest maturity was used. Give every bond a price.`,
    wide.length &&
      `The price of ${someOf(wide)} is over ${WIDE_SPREAD} bp in yield from the curve. Check the prices and the curve.`,
    quoted && unpriced.length === bonds.length && 'No bond has a price, so there is no basis. Give their prices.',
  ].filter((warning) => typeof warning === 'string');
}
