// The one way in which a deal moves through time: its state some months on, written back into its terms.

import { monthsBetween } from '../../market/dates.ts';
import { forwardSignal } from '../../market/rates/signals.ts';
import { agedLine } from '../collateral/ageing.ts';
import { takesLosses } from '../collateral/defaults.ts';
import type { CollateralLine } from '../collateral/line.ts';
import type { PrepaymentSpec } from '../collateral/prepayment/model.ts';
import { agedSpec, completeSpec, PREPAYMENT_MODELS } from '../collateral/prepayment/models.ts';
import {
  type Bond,
  cents,
  type DealTerms,
  originalBalance,
  type Rule,
  type Schedule,
  type SinceIssue,
} from '../deal.ts';
import { type Ledger, ledgerOf, originalPool, type Pool } from './ledger.ts';
import type { Cases } from './projection.ts';
import { branchesOf, withBranches } from './rules.ts';
import { type DealState, stateAfter } from './state.ts';
import type { Structure } from './structure.ts';

/** How the months pass, as one case. */
export interface Passage extends Cases {
  /** Its prepayment model is the deal's own, whose borrowers then remember these months. */
  modelled?: boolean;
}

/** A rule whose clocks count from the new settlement. */
function agedRule(rule: Rule, months: number): Rule {
  const branches = branchesOf(rule).map((branch) => agedRule(branch, months));
  const aged = withBranches(rule, branches);
  if (typeof aged === 'string') return aged;
  if ('if' in aged && aged.if.monthAfter !== undefined)
    return { if: { ...aged.if, monthAfter: Math.max(0, aged.if.monthAfter - months) } };
  if (!('shifting' in aged)) return aged;
  const { shiftPct, elapsedMonths = 0 } = aged.shifting;
  const gone = elapsedMonths + months;
  const years = Math.min(shiftPct.length - 1, Math.floor(gone / 12));
  return { shifting: { ...aged.shifting, shiftPct: shiftPct.slice(years), elapsedMonths: gone % 12 || undefined } };
}

/** A schedule keeps the balances and dates that it had, however it was first made. */
function agedSchedule(schedule: Float64Array, months: number): Schedule {
  const rest = [...schedule.subarray(months)].map(cents);
  return { balances: rest.slice(0, rest.findLastIndex(Boolean) + 1) };
}

/** A shifted curve has taken the mortgage rate with it. */
export function agedPrepayment(spec: PrepaymentSpec, months: number, { curve, base = curve }: Passage): PrepaymentSpec {
  const moved = curve && base ? forwardSignal(curve, 'blend', 0) - forwardSignal(base, 'blend', 0) : 0;
  return agedSpec(spec, months, [Number(spec.mortgageRatePct) + 100 * moved]);
}

/** By line. One that is paid off has none. */
function agedLines(
  { collateral }: DealTerms,
  months: number,
  state: DealState,
  passage: Passage,
  prepayment: PrepaymentSpec | undefined,
): (CollateralLine | undefined)[] {
  const memory = passage.modelled && prepayment && PREPAYMENT_MODELS[prepayment.type].memory;
  const spec = memory && completeSpec(prepayment);
  return collateral.map((line, i) => {
    const own = state.lines[i];
    const aged = own && agedLine(line, months, own);
    if (!aged || !memory || !spec) return aged;
    return { ...aged, memory: memory({ spec: passage.prepayment, line }, { spec, line: aged }, own.model) };
  });
}

function sinceIssueOf(
  deal: DealTerms,
  ledger: Ledger,
  pool: Pool,
  gone: CollateralLine[],
  lost: number,
): SinceIssue | undefined {
  const { paidOffBalance = 0, losses = 0, lossBasis = ledger.face(pool.name) } = pool.sinceIssue ?? {};
  const paidOff = cents(paidOffBalance + originalBalance(pool.lines.filter((line) => gone.includes(line))));
  const past = {
    ...pool.sinceIssue,
    ...(paidOff && { paidOffBalance: paidOff }),
    ...(pool.assets && { originalBalance: cents(originalPool(ledger, pool)) }),
    ...(takesLosses(deal) && { losses: cents(losses + lost), lossBasis: cents(lossBasis) }),
  };
  return Object.keys(past).length ? past : undefined;
}

/** The terms on a later date, or nothing if the trust has been paid off by then. */
export function advance(
  { deal, waterfall }: Pick<Structure, 'deal' | 'waterfall'>,
  to: string,
  passage: Passage,
): DealTerms | undefined {
  const months = monthsBetween(deal.settlement, to);
  if (!months) return { ...deal, settlement: to };
  if (months >= waterfall.months) return undefined;
  const [ledger, state] = [ledgerOf(deal), stateAfter(waterfall, months, passage)];
  const prepayment = deal.prepayment && agedPrepayment(deal.prepayment, months, passage);
  const lines = agedLines(deal, months, state, passage, prepayment);
  const gone = deal.collateral.filter((_, i) => !lines[i]);

  const rolled = <Given extends Rule | undefined>(rule: Given): Given => (rule && agedRule(rule, months)) as Given;
  const agedBond = <Each extends Bond>(bond: Each): Each => ({
    ...bond,
    ...(state.balances.has(bond.name) && { balance: Math.max(0, cents(state.balances.get(bond.name) as number)) }),
    originalBalance: bond.originalBalance ?? (cents(ledger.face(bond.name)) || undefined),
    floater: bond.floater && { ...bond.floater, currentCouponPct: undefined },
  });
  const pools = ledger.pools.map((pool) => ({
    principal: rolled(pool.principal),
    losses: rolled(pool.losses),
    sinceIssue: sinceIssueOf(deal, ledger, pool, gone, state.losses.get(pool.name) as number),
  }));
  const aged: DealTerms = {
    ...deal,
    ...(deal.collateralGroups?.length
      ? { collateralGroups: deal.collateralGroups.map((group, p) => ({ ...group, ...pools[p] })) }
      : pools[0]),
    settlement: to,
    prepayment,
    collateral: lines.filter((line) => !!line),
    tranches: deal.tranches?.map((tranche) => ({ ...agedBond(tranche), accrualTo: rolled(tranche.accrualTo) })),
    exchangeables: deal.exchangeables?.map(agedBond),
    groups: deal.groups?.map((group, i) => ({
      ...group,
      pay: rolled(group.pay),
      schedule: group.schedule && agedSchedule(waterfall.schedules[i] as Float64Array, months),
    })),
  };
  return ledgerOf(aged).face('collateral') >= 0.01 ? aged : undefined;
}
