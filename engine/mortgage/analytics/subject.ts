// From a deal and its markets to what the sampler integrates.

import type { Curve } from '../../market/curve.ts';
import { recent } from '../../numerics/recent.ts';
import type { Subject } from '../../sampling/integrand.ts';
import { indicesOf } from '../collateral/note-rate.ts';
import { PREPAYMENT_MODELS } from '../collateral/prepayment/models.ts';
import { stepsOf } from '../collateral/steps.ts';
import { totalBalance } from '../deal.ts';
import type { Structure } from '../structure/structure.ts';
import { accruedInterest } from './accrued.ts';
import { type DealPlan, dealPlan, type Holding } from './deal-plan.ts';
import { hatMeans } from './incentive-hats.ts';
import { compileDeal } from './integrand.ts';
import { type FittedMarket, fitMarket, type Market } from './market.ts';

/** The work in a step of the coarse model, against a month of the full one. */
const COARSE_STEP = 1.2;

/** As a share of a deal's collateral. The tests hold it on random deals. */
const SINGLES_ROUNDING = 2e-7;
/** Paths that stay this tame cannot overflow singles. */
const TAME_VARIANCE = 4;

/** A class's cash is a difference of balances as large as the collateral's, and a high coupon magnifies their rounding. */
function roundingBound({ deal }: Structure, { rates }: FittedMarket, faces: number[]): number | undefined {
  if (rates.paths.kind !== 'gaussian' || -2 * Math.min(...rates.logScales) > TAME_VARIANCE) return undefined;
  const coupons = [...(deal.tranches ?? []), ...(deal.exchangeables ?? [])].map(({ couponPct = 0, floater }) =>
    floater ? Math.abs(floater.marginPct) + 10 * Math.abs(floater.multiplier ?? 1) : couponPct,
  );
  const magnified = Math.max(1, ...coupons.map((pct) => pct / 10));
  return (100 * SINGLES_ROUNDING * magnified * totalBalance(deal.collateral)) / Math.min(...faces);
}

/** `curve` is the first market's. */
export function dealSubject(
  structure: Structure,
  curve: Curve,
  markets: FittedMarket[],
  holdings: Holding[],
  keep?: DealPlan['keep'],
): Subject {
  const { waterfall, times } = structure;
  const accrued = accruedInterest(structure, { curve });
  const instruments = holdings.map(({ instrument }) => {
    const { name, face } = waterfall.instruments[instrument];
    return { name, face, accrued: accrued[instrument] };
  });
  const lead = Math.max(
    0,
    instruments.findIndex(({ name }) => name === 'collateral'),
  );
  const integrand = dealPlan({ waterfall, times, markets, holdings, keep });
  // A run that tries the coarse control asks for them twice.
  const means = recent<Float64Array[]>(1);
  const hasCoarseModel = keep !== 'lives' && !waterfall.terms.defaults && !indicesOf(waterfall.terms.collateral).length;
  const follows = markets.length === 1 && PREPAYMENT_MODELS[markets[0].prepayment.type].incentive;
  return {
    integrand,
    compile: compileDeal,
    instruments,
    lead,
    rounding: roundingBound(
      structure,
      markets[0],
      instruments.map(({ face }) => face),
    ),
    coarseShare: hasCoarseModel ? (COARSE_STEP * stepsOf(waterfall.months, true).length) / waterfall.months : undefined,
    followedMeans: follows
      ? (directions) => means(directions.map((each) => each[0]).join(), () => hatMeans(integrand, directions))
      : undefined,
  };
}

/** Every instrument of the deal in its own market. */
export function wholeDeal(structure: Structure, market: Market, oas = 0): Subject {
  const holdings = structure.waterfall.instruments.map((_, instrument) => ({ instrument, oas }));
  return dealSubject(structure, market.curve, [fitMarket(structure, market)], holdings);
}

export function cleanPrice({ face, accrued }: Subject['instruments'][number], value: number): number {
  return (100 * (value - accrued)) / face;
}

export function fullValue({ face, accrued }: Subject['instruments'][number], price: number): number {
  return (price * face) / 100 + accrued;
}
