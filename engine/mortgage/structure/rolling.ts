import { InputError } from '../../errors.ts';
import { monthsBetween } from '../../market/dates.ts';
import { sum } from '../../numerics/arrays.ts';
import type { CollateralLine } from '../collateral/line.ts';
import { type Bond, cents, type DealTerms, type Schedule, totalBalance } from '../deal.ts';
import { waterfallOf } from './instruments.ts';
import { ledgerOf } from './ledger.ts';
import type { Waterfall } from './months.ts';
import { atSpeeds, type Cases, project } from './projection.ts';
import type { Structure } from './structure.ts';

/** Each line as an instrument of its own, named by its place. */
export function lineWaterfall(deal: DealTerms): Waterfall {
  const { settlement, collateral } = waterfallOf(deal, [], []).terms;
  const lines = collateral.map((line, i) => ({ ...line, group: String(i) }));
  const names = lines.map(({ group }) => group);
  return waterfallOf({ settlement, collateral: lines, collateralGroups: names.map((name) => ({ name })) }, [], names);
}

function agedLine(line: CollateralLine, months: number, balance: number): CollateralLine {
  return {
    ...line,
    balance: cents(balance),
    wamMonths: line.wamMonths - months,
    ageMonths: line.ageMonths + months,
    factor: Math.min(1, Number((((line.factor ?? 1) * balance) / line.balance).toPrecision(12))),
  };
}

/** The terms on a date, after the months between have been paid as in the one case. */
export function rolledTerms({ deal, waterfall }: Structure, to: string, cases: Cases): DealTerms {
  const months = monthsBetween(deal.settlement, to);
  const ledger = ledgerOf(deal);
  const closing = (within: Waterfall): number[] =>
    project({ ...within, months }, cases)[0].map(({ balance }) => balance[months - 1]);
  const lineBalances = closing(lineWaterfall(deal));
  const collateral = deal.collateral
    .map((line, i) => agedLine(line, months, lineBalances[i]))
    .filter(({ balance }) => balance > 0);
  if (!collateral.length)
    throw new InputError(`to: the collateral is paid off by ${to}, so there is no deal left. Choose an earlier date.`);
  const paying = (deal.tranches ?? []).filter(({ notional }) => !notional).map(({ name }) => name);
  const balances = closing(waterfallOf(deal, waterfall.schedules, paying));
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
    tranches: deal.tranches?.map(aged),
    exchangeables: deal.exchangeables?.map(aged),
    groups: deal.groups?.map((group, i) => ({
      ...group,
      schedule: group.schedule && kept(waterfall.schedules[i] as Float64Array),
    })),
    collateralGroups: deal.collateralGroups?.filter(
      ({ name, principal, assets }) =>
        principal !== undefined || assets || collateral.some(({ group }) => group === name),
    ),
  };
}

/** What was left of some lines' balance at settlement, so many months on. */
export interface Observed {
  lines: CollateralLine[];
  left: [months: number, share: number][];
}

/** The SMM of each line by month from 0: between two observations, the one that takes the first to the second. */
export function observedSmm(deal: DealTerms, observations: Observed[]): NonNullable<Cases['smm']> {
  const [unprepaid] = project(lineWaterfall(deal), atSpeeds('cpr', [0]));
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
