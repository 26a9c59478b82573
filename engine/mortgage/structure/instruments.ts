import { sum } from '../../numerics/arrays.ts';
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
  const { defaults, losses, cleanUpCallPct, sinceIssue } = deal;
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
      sinceIssue,
    },
    months: monthsOf(collateral),
    schedules,
    instruments: names.map((name) => instrumentOf(ledger, name)),
  };
}

/** Each line as an instrument of its own, named by its place. */
export function lineWaterfall(deal: DealTerms): Waterfall {
  const { settlement, paymentDelayDays, defaults, cleanUpCallPct } = deal;
  const { pools } = ledgerOf(deal);
  const lineGroups = deal.collateral.map((line, i) => ({
    name: String(i),
    underlying: pools.find(({ lines }) => lines.includes(line))?.underlying,
  }));
  // Lines that are paid off still count towards the call.
  const paidOffBalance = sum(
    pools.map(({ underlying, sinceIssue }) => (!underlying && sinceIssue?.paidOffBalance) || 0),
  );
  const collateralGroups = [...lineGroups, { name: 'Paid off', sinceIssue: { paidOffBalance } }];
  const collateral = deal.collateral.map((line, i) => ({ ...line, group: String(i) }));
  const terms = { settlement, paymentDelayDays, defaults, cleanUpCallPct, collateral, collateralGroups };
  return waterfallOf(
    terms,
    [],
    lineGroups.map(({ name }) => name),
  );
}
