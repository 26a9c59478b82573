// A book's securities on a later date, after months in which the curve kept its shape.

import { LIMITS } from '../../../engine/limits.ts';
import type { Curve } from '../../../engine/market/curve.ts';
import { addDays, addMonths, monthsBetween, yearsBetween } from '../../../engine/market/dates.ts';
import { fixedPeriods, type Swap } from '../../../engine/market/swap.ts';
import { bondOn, type Treasury } from '../../../engine/market/treasury.ts';
import { curveOf, marketOf } from '../../../engine/mortgage/analytics/market.ts';
import { BASE_SCENARIO, type Scenario } from '../../../engine/mortgage/analytics/scenarios.ts';
import type { DealTerms } from '../../../engine/mortgage/deal.ts';
import type { PassThroughPool } from '../../../engine/mortgage/pools/pool.ts';
import { advance, agedPrepayment, type Passage } from '../../../engine/mortgage/structure/advance.ts';
import { waterfallOf } from '../../../engine/mortgage/structure/instruments.ts';
import { inChunks, range } from '../../../engine/numerics/arrays.ts';
import { breathe } from '../../../engine/sampling/executor.ts';
import type { Security } from '../../book/security.ts';
import type { MarketFile } from '../../deal/market-file.ts';
import type { Valuing } from '../book/runs/run.ts';
import { curveIn } from '../book/runs/run.ts';
import { classesByDeal, poolOf } from '../book/runs/securities.ts';
import { advancedDeal, byTheModel } from '../deal/advanced.ts';
import { projectSecurities } from './projected-cash.ts';

export interface Passed {
  /** It is missing once it has been paid off. A class's deal is whole, so its own balance tells what is left of it. */
  security?: Security;
  /** What is left of each unit of a pool. */
  left: number;
  /** For each unit of face at the start. A payment may fall after the later date, if it is for a month before it. */
  paid: [years: number, amount: number][];
  principal: number;
}

export interface Passing {
  asOf: string;
  to: string;
  market: MarketFile;
  moved?: Scenario;
  signal: AbortSignal;
}

/** For markets that are only passed through: values alone, to a hundredth of a point. */
export function roughly(valuing: Valuing): Valuing {
  const { settings, orSpread } = valuing;
  const own = orSpread ? { tolerance: 0.01, maxPaths: Math.min(8192, settings.maxPaths ?? 8192) } : {};
  return { ...valuing, settings: { ...settings, ...own }, orSpread: false, valuesOnly: true };
}

/** A pool's balance is kept to the cent, so it is aged as a large one. */
const LARGE = 1e12;

function passageIn(market: MarketFile, moved: Scenario | undefined): Passage {
  const own = marketOf(market as DealTerms);
  return byTheModel({ ...own, curve: curveIn(own.curve, moved) });
}

/** Over a horizon, a TBA is held as the pool that it delivers. */
export function asHeld(security: Security | undefined, asOf: string): Security | undefined {
  return security?.kind === 'tba' ? { kind: 'pool', pool: { ...security.pool, settlement: asOf } } : security;
}

/** They are aged together, as the lines of one deal. */
function agedPools(
  pools: PassThroughPool[],
  { asOf, to, market, moved }: Passing,
): Pick<Passed, 'security' | 'left'>[] {
  const collateral = pools.map(({ line }, i) => ({ ...line, name: String(i), balance: LARGE }));
  const deal: DealTerms = { settlement: asOf, collateral, prepayment: market.prepayment };
  const later = advance({ deal, waterfall: waterfallOf(deal, [], []) }, to, passageIn(market, moved));
  const lines = new Map(later?.collateral.map(({ name, ...line }) => [name, line]));
  return pools.map((pool, i) => {
    const line = lines.get(String(i));
    return line
      ? {
          security: { kind: 'pool', pool: { ...pool, settlement: to, line: { ...line, balance: 1 } } },
          left: line.balance / LARGE,
        }
      : { left: 0 };
  });
}

/** On a unit, compounded at the curve's one-month rate. */
const steadyInterest = (curve: Curve, years: number): number => Math.expm1(-12 * curve(1 / 12) * years);

/** It makes the payments that fall due, settles what has accrued since the last, and goes on as a shorter swap. */
function agedSwap(swap: Swap, { asOf, to, market, moved }: Passing): Partial<Passed> {
  const [held, curve] = [yearsBetween(asOf, to), curveIn(curveOf(market) as Curve, moved)];
  const paid = fixedPeriods(swap)
    .filter(({ from }) => from < held)
    .map(({ from, to: due, amount }): [number, number] => {
      const until = Math.min(due, held);
      const fixed = ((amount * (until - from)) / (due - from)) * Math.exp(curve(due - until));
      return [until, fixed - steadyInterest(curve, until - from)];
    });
  const years = swap.years - held;
  return { security: years > 1e-9 ? { kind: 'swap', swap: { ...swap, years } } : undefined, paid };
}

/** Payments are counted by their dates, since on 30/360 the 30th and the 31st are one day. */
function agedTreasury(bond: Treasury, { asOf, to }: Passing): Partial<Passed> {
  const due = bondOn(bond, asOf).payments.filter(([date]) => date <= to);
  const isRepaid = bond.maturity <= to;
  return {
    security: isRepaid ? undefined : { kind: 'bond', bond },
    paid: due.map(([date, amount]) => [yearsBetween(asOf, date), amount / 100]),
    principal: Number(isRepaid),
  };
}

/** A future that is delivered is not replaced. */
function agedHedge(security: Security, passing: Passing): Partial<Passed> {
  if (security.kind === 'bond') return agedTreasury(security.bond, passing);
  if (security.kind === 'swap') return agedSwap(security.swap, passing);
  if (security.kind !== 'future') return {};
  const { delivery } = security.contract;
  return { security: delivery > passing.to ? security : { ...security, valuedOn: addDays(delivery, -1) } };
}

export async function passTime(
  securities: (Security | undefined)[],
  passing: Passing,
): Promise<{ passed: Passed[]; market: MarketFile }> {
  const { asOf, to, market, moved, signal } = passing;
  const passed = securities.map((): Passed => ({ left: 1, paid: [], principal: 0 }));
  const months = monthsBetween(asOf, to);
  await projectSecurities(
    securities.map((each) => (each?.kind === 'bond' || each?.kind === 'swap' ? undefined : each)),
    { asOf, market, scenarios: [moved ?? BASE_SCENARIO], still: true, signal },
    (place, _, cash) => {
      for (let k = 0; k < Math.min(months, cash.principal.length); k++) {
        passed[place].paid.push([cash.yearsOf(k), cash.principal[k] + cash.interest[k]]);
        passed[place].principal += cash.principal[k];
      }
    },
  );
  for (const places of inChunks(
    range(securities.length).filter((place) => poolOf(securities[place]).length),
    LIMITS.collateralLines,
  )) {
    const aged = agedPools(
      places.flatMap((place) => poolOf(securities[place])),
      passing,
    );
    for (const [i, place] of places.entries()) Object.assign(passed[place], aged[i]);
    await breathe(signal);
  }
  for (const [deal, places] of classesByDeal(securities)) {
    const later = advancedDeal(
      deal,
      deal.settlement === asOf ? to : addMonths(deal.settlement, months),
      passageIn(deal, moved),
    );
    const undated = later && { ...later, curve: deal.curve && { ...deal.curve, date: undefined } };
    for (const place of places)
      passed[place].security = undated && ({ ...securities[place], deal: undated } as Security);
  }
  for (const [place, security] of securities.entries())
    if (security) Object.assign(passed[place], agedHedge(security, passing));
  const { curve, prepayment } = market;
  const aged =
    prepayment && months && market.rateModel
      ? agedPrepayment(prepayment, months, passageIn(market, moved))
      : prepayment;
  return { passed, market: { ...market, curve: curve && { ...curve, date: undefined }, prepayment: aged } };
}
