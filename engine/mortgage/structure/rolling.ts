import { InputError } from '../../errors.ts';
import { monthsBetween } from '../../market/dates.ts';
import { sum } from '../../numerics/arrays.ts';
import type { Adjustable, CollateralLine } from '../collateral/line.ts';
import { type Bond, cents, type DealTerms, type Rule, type Schedule, totalBalance, withoutCredit } from '../deal.ts';
import { waterfallOf } from './instruments.ts';
import { ledgerOf, type Pool } from './ledger.ts';
import type { Waterfall } from './months.ts';
import { atSpeeds, type Cases, project } from './projection.ts';
import { branchesOf, reachWithin, withBranches } from './rules.ts';
import type { Structure } from './structure.ts';

/** Each line as an instrument of its own, named by its place. */
export function lineWaterfall(deal: DealTerms): Waterfall {
  const { settlement, paymentDelayDays, defaults, cleanUpCallPct } = deal;
  const underlying = deal.collateralGroups?.filter((group) => group.underlying).map(({ name }) => name);
  const collateralGroups = deal.collateral.map(({ group = '' }, i) => ({
    name: String(i),
    underlying: underlying?.includes(group),
  }));
  const collateral = deal.collateral.map((line, i) => ({ ...line, group: String(i) }));
  const names = collateralGroups.map(({ name }) => name);
  return waterfallOf(
    { settlement, paymentDelayDays, defaults, cleanUpCallPct, collateral, collateralGroups },
    [],
    names,
  );
}

function agedAdjustable(adjustable: Adjustable, months: number): Adjustable {
  const { firstResetMonths: first, resetEveryMonths: every } = adjustable;
  return months < first
    ? { ...adjustable, firstResetMonths: first - months }
    : { ...adjustable, firstResetMonths: every - ((months - first) % every), firstCapPct: undefined };
}

/** `netPct` is its net coupon for the month that comes next. */
function agedLine(line: CollateralLine, months: number, balance: number, netPct: number): CollateralLine {
  const { interestOnlyMonths, amortisationMonths, adjustable } = line;
  const moved = (pct: number): number => Number((pct + netPct - line.netCouponPct).toFixed(10));
  return {
    ...line,
    balance: cents(balance),
    wamMonths: line.wamMonths - months,
    ageMonths: line.ageMonths + months,
    factor: Math.min(1, Number((((line.factor ?? 1) * balance) / line.balance).toPrecision(12))),
    ...(interestOnlyMonths && { interestOnlyMonths: Math.max(0, interestOnlyMonths - months) }),
    ...(amortisationMonths && { amortisationMonths: amortisationMonths - months }),
    ...(adjustable && {
      adjustable: agedAdjustable(adjustable, months),
      wacPct: moved(line.wacPct),
      netCouponPct: moved(line.netCouponPct),
    }),
  };
}

/** How far a pool has come: its months, and its losses and the balance left, as shares of its balance at the start. */
type Passed = Record<'months' | 'lost' | 'left', number>;

/** A rule whose clocks and thresholds count from the new settlement. */
function agedRule(rule: Rule, passed: Passed): Rule {
  const aged = withBranches(
    rule,
    branchesOf(rule).map((branch) => agedRule(branch, passed)),
  );
  if (typeof aged === 'string') return aged;
  if ('shifting' in aged) {
    const { shiftPct, elapsedMonths = 0 } = aged.shifting;
    const gone = elapsedMonths + passed.months;
    const years = Math.min(shiftPct.length - 1, Math.floor(gone / 12));
    return { shifting: { ...aged.shifting, shiftPct: shiftPct.slice(years), elapsedMonths: gone % 12 || undefined } };
  }
  if (!('if' in aged)) return aged;
  const { monthAfter, cumulativeLossPctAbove: pct } = aged.if;
  if (monthAfter !== undefined) return { if: { ...aged.if, monthAfter: Math.max(0, monthAfter - passed.months) } };
  if (pct === undefined) return aged;
  const room = (pct - 100 * passed.lost) / (passed.left || 1);
  return room < 0
    ? aged.if.pay
    : { if: { ...aged.if, cumulativeLossPctAbove: Math.min(100, Number(room.toFixed(8))) } };
}

/** The terms on a date, after the months between have been paid as in the one case. */
export function rolledTerms({ deal, waterfall }: Structure, to: string, cases: Cases): DealTerms {
  const months = monthsBetween(deal.settlement, to);
  const ledger = ledgerOf(deal);
  const closing = (within: Waterfall): number[] =>
    project({ ...within, months }, cases)[0].map(({ balance }) => balance[months - 1]);
  const lineBalances = closing(lineWaterfall(deal));
  const steady = { ...cases, smm: () => 0 };
  const netPcts = project({ ...lineWaterfall(withoutCredit(deal)), months: months + 1 }, steady)[0].map(
    ({ interest, balance }) => (1200 * interest[months]) / balance[months - 1],
  );
  const collateral = deal.collateral
    .map((line, i) => agedLine(line, months, lineBalances[i], netPcts[i]))
    .filter(({ balance }) => balance > 0);
  if (!collateral.length)
    throw new InputError(`to: the collateral is paid off by ${to}, so there is no deal left. Choose an earlier date.`);
  const paying = (deal.tranches ?? []).filter(({ notional }) => !notional).map(({ name }) => name);
  const balances = closing(waterfallOf(deal, waterfall.schedules, paying));
  const poolNames = ledger.pools.map(({ name }) => name);
  const [pools] = project({ ...waterfallOf(deal, waterfall.schedules, poolNames), months }, cases);
  const reach = reachWithin(deal.groups);
  function rolled<Given extends Rule | undefined>(rule: Given): Given {
    if (rule === undefined) return rule;
    const { name } = ledger.payer(reach(rule).classes[0]) as Pool;
    const [{ losses = [], balance }, face] = [pools[poolNames.indexOf(name)], ledger.face(name) || 1];
    return agedRule(rule, { months, lost: sum(losses) / face, left: balance[months - 1] / face }) as Given;
  }
  const aged = <Each extends Bond>(bond: Each): Each => ({
    ...bond,
    ...(paying.includes(bond.name) && { balance: cents(balances[paying.indexOf(bond.name)]) }),
    originalBalance: bond.originalBalance ?? (cents(ledger.face(bond.name)) || undefined),
    floater: bond.floater && { ...bond.floater, currentCouponPct: undefined },
  });
  const kept = (schedule: Float64Array): Schedule => {
    const rest = [...schedule.subarray(months)].map(cents);
    return { balances: rest.slice(0, rest.findLastIndex(Boolean) + 1) };
  };
  return {
    ...deal,
    settlement: to,
    collateral,
    principal: rolled(deal.principal),
    losses: rolled(deal.losses),
    tranches: deal.tranches?.map((tranche) => ({ ...aged(tranche), accrualTo: rolled(tranche.accrualTo) })),
    exchangeables: deal.exchangeables?.map(aged),
    groups: deal.groups?.map((group, i) => ({
      ...group,
      pay: rolled(group.pay),
      schedule: group.schedule && kept(waterfall.schedules[i] as Float64Array),
    })),
    collateralGroups: deal.collateralGroups
      ?.filter(
        ({ name, principal, assets }) =>
          principal !== undefined || assets || collateral.some(({ group }) => group === name),
      )
      .map((group) => ({ ...group, principal: rolled(group.principal), losses: rolled(group.losses) })),
  };
}

/** What was left of some lines' balance at settlement, so many months on. */
export interface Observed {
  lines: CollateralLine[];
  left: [months: number, share: number][];
}

/** The SMM of each line by month from 0: between two observations, the one that takes the first to the second. */
export function observedSmm(deal: DealTerms, observations: Observed[]): NonNullable<Cases['smm']> {
  const [unprepaid] = project(lineWaterfall(withoutCredit(deal)), atSpeeds('cpr', [0]));
  const byLine = deal.collateral.map((): number[] => []);
  for (const { lines, left } of observations) {
    const places = lines.map((line) => deal.collateral.indexOf(line));
    let [from, survived] = [0, 1];
    for (const [months, share] of left) {
      const scheduled = sum(places.map((i) => unprepaid[i].balance[months - 1] ?? 0));
      const next = scheduled && (share * totalBalance(lines)) / scheduled;
      const smm = survived ? 1 - (next / survived) ** (1 / (months - from)) : 1;
      for (const i of places) for (let k = from; k < months; k++) byLine[i][k] = smm;
      [from, survived] = [months, next];
    }
  }
  return (place, k) => byLine[place][k] ?? 0;
}
