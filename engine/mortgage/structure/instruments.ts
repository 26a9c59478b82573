import { sum } from '../../numerics/arrays.ts';
import { monthsOf } from '../collateral/line.ts';
import { COLLATERAL_NAMES, type DealTerms, RESIDUAL, totalBalance } from '../deal.ts';
import { type Ledger, ledgerOf } from './ledger.ts';
import type { Instrument, Waterfall } from './months.ts';

/** Whether any coupon follows the index. */
export function floats({ tranches = [], exchangeables = [] }: DealTerms): boolean {
  return [...tranches, ...exchangeables].some(({ floater }) => floater);
}

export function instrumentOf(ledger: Ledger, name: string): Instrument {
  const whole = name === RESIDUAL || COLLATERAL_NAMES.includes(name);
  return {
    name,
    face: ledger.face(whole ? 'collateral' : name),
    notional: name === RESIDUAL || name === 'collateral-io' || ledger.isNotional(whole ? 'collateral' : name),
  };
}

/** What a deal lists, in order. Another trust's classes are left out, and so are retired ones, which have no price. */
export function listedNames(deal: DealTerms, withResidual: boolean): string[] {
  const ledger = ledgerOf(deal);
  const listed = (items: { name: string }[] = []): string[] =>
    items
      .map(({ name }) => name)
      .filter((name) => ledger.face(name) > 0 && ledger.home(name).some(({ underlying }) => !underlying));
  return [
    ...listed(deal.tranches),
    ...listed(deal.exchangeables),
    ...(withResidual ? [RESIDUAL] : []),
    ...listed(deal.collateralGroups),
    ...COLLATERAL_NAMES,
  ];
}

/** The deal's terms, without its market, for the named instruments. */
export function waterfallOf(deal: DealTerms, schedules: Waterfall['schedules'], names: string[]): Waterfall {
  const { settlement, paymentDelayDays, collateral, tranches, groups, principal, collateralGroups, exchangeables } =
    deal;
  const ledger = ledgerOf(deal);
  return {
    terms: { settlement, paymentDelayDays, collateral, tranches, groups, principal, collateralGroups, exchangeables },
    months: monthsOf(collateral),
    schedules,
    instruments: names.map((name) => instrumentOf(ledger, name)),
  };
}

/** The balance as a share of the original: a class's own, or else that of the collateral behind it. */
export function factorOf(ledger: Ledger, name: string): number {
  const bond = ledger.bond(name);
  if (bond) return ledger.face(name) / (bond.originalBalance ?? ledger.face(name));
  const lines = ledger.home(ledger.pool(name) ? name : 'collateral').flatMap((pool) => pool.lines);
  return lines.length ? totalBalance(lines) / sum(lines.map(({ balance, factor }) => balance / (factor || 1))) : 1;
}
