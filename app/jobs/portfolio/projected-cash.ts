// Each security's principal and interest by month, for each unit of its face, with no randomness.

import type { Curve } from '../../../engine/market/curve.ts';
import { addMonths, monthsBetween, paymentDate, paymentTime, yearsBetween } from '../../../engine/market/dates.ts';
import { fixedPeriods, type Swap } from '../../../engine/market/swap.ts';
import { bondOn, type Treasury } from '../../../engine/market/treasury.ts';
import { curveOf, marketOf } from '../../../engine/mortgage/analytics/market.ts';
import type { Scenario } from '../../../engine/mortgage/analytics/scenarios.ts';
import type { DealTerms } from '../../../engine/mortgage/deal.ts';
import { projectPools } from '../../../engine/mortgage/pools/projection.ts';
import { type Cases, project } from '../../../engine/mortgage/structure/projection.ts';
import { resolveStructure } from '../../../engine/mortgage/structure/structure.ts';
import { inChunks, type Numbers, range } from '../../../engine/numerics/arrays.ts';
import { breathe } from '../../../engine/sampling/executor.ts';
import type { Security } from '../../book/security.ts';
import type { MarketFile } from '../../deal/market-file.ts';
import { placeClass } from '../book/runs/classes.ts';
import { curveIn } from '../book/runs/run.ts';
import { classesByDeal, poolOf } from '../book/runs/securities.ts';

export interface Projected {
  principal: Numbers;
  interest: Numbers;
  /** Of the k-th payment: the calendar months, and the years, from the book's date. */
  monthOf(k: number): number;
  yearsOf(k: number): number;
}

export interface Projecting {
  asOf: string;
  market: MarketFile;
  scenarios: Scenario[];
  /** For mortgages: rates stay where each scenario puts them, in place of following their forwards. */
  still?: boolean;
  /** In place of the model. */
  speed?: Pick<Cases, 'prepayment' | 'speeds'>;
  signal: AbortSignal;
}

const POOLS_AT_ONCE = 1024;

function monthly(asOf: string, settlement: string, delayDays: number): Pick<Projected, 'monthOf' | 'yearsOf'> {
  const [first, time, ahead] = [
    monthsBetween(asOf, paymentDate(settlement, delayDays, 1)),
    paymentTime(settlement, delayDays),
    yearsBetween(asOf, settlement),
  ];
  return { monthOf: (k) => first + k, yearsOf: (k) => ahead + time(k + 1) };
}

function treasuryCash(bond: Treasury, asOf: string): Projected {
  const dates = bondOn(bond, asOf).payments.map(([date]) => date);
  return {
    principal: dates.map((date) => Number(date === bond.maturity)),
    interest: dates.map(() => bond.couponPct / 200),
    monthOf: (k) => monthsBetween(asOf, dates[k]),
    yearsOf: (k) => yearsBetween(asOf, dates[k]),
  };
}

/** Fixed less floating, for each period. */
function swapCash(swap: Swap, curve: Curve): Projected {
  const periods = fixedPeriods(swap);
  return {
    principal: periods.map(() => 0),
    interest: periods.map(({ from, to, amount }) => amount - Math.expm1(curve(from) - curve(to))),
    monthOf: (k) => Math.round(12 * periods[k].to),
    yearsOf: (k) => periods[k].to,
  };
}

function casesOf(own: MarketFile, { scenarios, still, speed }: Projecting): Cases[] {
  const { prepayment, curve } = speed ? { ...speed, curve: curveOf(own) } : marketOf(own as DealTerms);
  return scenarios.map((each) => ({
    prepayment,
    speeds: [1],
    curve: curve && curveIn(curve, each),
    base: curve,
    still,
  }));
}

/** `visit` takes a security's place, a scenario's and the cash. A future has none, nor has a class that its deal lacks. */
export async function projectSecurities(
  securities: (Security | undefined)[],
  projecting: Projecting,
  visit: (place: number, scenario: number, cash: Projected) => void,
): Promise<void> {
  const { asOf, market, scenarios, still = false, signal } = projecting;
  const pools = range(securities.length).filter((place) => poolOf(securities[place]).length);
  for (const places of inChunks(pools, POOLS_AT_ONCE)) {
    const own = places.flatMap((place) => poolOf(securities[place]));
    const timing = own.map(({ settlement, delayDays }) => monthly(asOf, settlement, delayDays));
    projectPools(own, asOf, casesOf(market, projecting), (p, s, flows) =>
      visit(places[p], s, { ...flows, ...timing[p] }),
    );
    await breathe(signal);
  }
  for (const [deal, places] of classesByDeal(securities)) {
    const [structure, timing] = [
      resolveStructure(deal),
      monthly(still ? deal.settlement : asOf, deal.settlement, deal.paymentDelayDays ?? 0),
    ];
    for (const [s, cases] of casesOf(deal, projecting).entries()) {
      const [flows] = project(structure.waterfall, cases);
      for (const place of places) {
        const placed = placeClass(structure, (securities[place] as { name: string }).name);
        if (typeof placed === 'string') continue;
        const { principal, interest } = flows[placed.instrument];
        const perUnit = (amounts: Float64Array): Float64Array =>
          amounts.map((amount) => amount / structure.waterfall.instruments[placed.instrument].face);
        visit(place, s, { principal: perUnit(principal), interest: perUnit(interest), ...timing });
      }
      await breathe(signal);
    }
  }
  for (const [place, security] of securities.entries()) {
    for (const [s, scenario] of scenarios.entries()) {
      if (security?.kind === 'bond') visit(place, s, treasuryCash(security.bond, asOf));
      if (security?.kind === 'swap')
        visit(place, s, swapCash(security.swap, curveIn(curveOf(market) as Curve, scenario)));
    }
  }
}

/** The first of the month that is so many after the book's date's. */
export const monthAfter = (asOf: string, months: number): string => addMonths(`${asOf.slice(0, 8)}01`, months);
