import { monthsOf } from '../collateral/line.ts';
import { indicesOf } from '../collateral/note-rate.ts';
import { COLLATERAL_NAMES, type DealTerms, RESIDUAL } from '../deal.ts';
import { type Ledger, ledgerOf } from './ledger.ts';
import type { Instrument, Waterfall } from './months.ts';

/** Whether any coupon or loan follows an index. */
export function floats({ tranches = [], exchangeables = [], collateral }: DealTerms): boolean {
  return [...tranches, ...exchangeables].some(({ floater }) => floater) || indicesOf(collateral).length > 0;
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
  const { defaults, losses, cleanUpCallPct } = deal;
  const ledger = ledgerOf(deal);
  return {
    terms: {
      settlement,
      paymentDelayDays,
      collateral,
      tranches,
      groups,
      principal,
      collateralGroups,
      exchangeables,
      defaults,
      losses,
      cleanUpCallPct,
    },
    months: monthsOf(collateral),
    schedules,
    instruments: names.map((name) => instrumentOf(ledger, name)),
  };
}
