// From a table of factors to what the collateral must have done, and to the classes' balances where they are given.

import { InputError } from '../../../engine/errors.ts';
import { monthsBetween } from '../../../engine/market/dates.ts';
import type { CollateralLine } from '../../../engine/mortgage/collateral/line.ts';
import { type Tranche, totalBalance } from '../../../engine/mortgage/deal.ts';
import { type Ledger, ledgerOf } from '../../../engine/mortgage/structure/ledger.ts';
import type { Observed } from '../../../engine/mortgage/structure/rolling.ts';
import { sum } from '../../../engine/numerics/arrays.ts';
import type { Deal } from '../../deal/schema.ts';
import type { FactorRow } from '../../import/factors.ts';
import { suggestion } from '../../issues.ts';
import { money, plain } from '../../report/format.ts';

export interface FromFactors {
  observations: Observed[];
  balances: Map<string, number>;
  warnings: string[];
}

/** Factors are printed to eight places. */
const ROUNDING = 1e-8;

function subjectOf(deal: Deal, ledger: Ledger, { name, row }: FactorRow): string {
  const same = (text: string | undefined): boolean => text?.toLowerCase() === name.toLowerCase();
  const bonds = [...(deal.tranches ?? []), ...(deal.exchangeables ?? [])];
  const named = [...bonds, ...ledger.pools, ...deal.collateral];
  const found =
    named.find((each) => each.name === name) ??
    named.find((each) => same(each.name)) ??
    bonds.find(({ cusip }) => same(cusip));
  if (found?.name) return found.name;
  const own = ledger.pools.filter(({ lines }) => lines.length);
  if ((!name || same('collateral')) && own.length === 1) return own[0].name;
  const known = named.flatMap((each) => each.name ?? []);
  throw new InputError(
    `Row ${row}: ${name ? `"${name}" is not a class, a CUSIP, a collateral group or a line of this deal.` : 'the deal has several collateral groups, so each factor needs a Group.'} ${suggestion(name, known)}`,
  );
}

/** A subject's rows from settlement to the date, with the months to each. Only a Z bond's factor may rise. */
function seriesOf(deal: Deal, name: string, rows: FactorRow[], to: string, accrues: boolean): [number, FactorRow][] {
  const monthsTo = ({ month }: FactorRow): number => monthsBetween(deal.settlement, month ? `${month}-01` : to);
  const last = monthsBetween(deal.settlement, to);
  const series = rows.map((row): [number, FactorRow] => [monthsTo(row), row]).sort(([a], [b]) => a - b);
  for (const [i, [months, { row, factor }]] of series.entries()) {
    const [earlier, before] = series[i - 1] ?? [];
    if (months === earlier && factor !== before?.factor)
      throw new InputError(`Row ${row}: ${name} has two factors for one month. Remove one.`);
    if (!accrues && factor > (before?.factor ?? 1) + ROUNDING)
      throw new InputError(
        `Row ${row}: ${name}'s factor rises from ${before?.factor ?? 1} to ${factor}, and only a Z bond's can. Check the row, and that factors are decimals.`,
      );
  }
  if (!series.some(([months]) => months === last))
    throw new InputError(`${name} has no factor for ${to.slice(0, 7)}. Add it, or roll to a month that the table has.`);
  return series.filter(([months], i) => months >= 0 && months <= last && months !== series[i - 1]?.[0]);
}

export function fromFactors(deal: Deal, factors: FactorRow[], to: string): FromFactors {
  const ledger = ledgerOf(deal);
  const bySubject = new Map<string, FactorRow[]>();
  for (const row of factors) {
    const name = subjectOf(deal, ledger, row);
    if (!bySubject.has(name)) bySubject.set(name, []);
    bySubject.get(name)?.push(row);
  }
  const [balances, warnings] = [new Map<string, number>(), [] as string[]];

  function observed(name: string, lines: CollateralLine[], classes: Tranche[]): Observed {
    const series = seriesOf(deal, name, bySubject.get(name) as FactorRow[], to, false);
    const original = sum(classes.map(({ balance, originalBalance = balance }) => originalBalance ?? 0));
    const own = classes.length
      ? totalBalance(classes) / original
      : totalBalance(lines) / sum(lines.map(({ balance, factor }) => balance / (factor || 1)));
    const [[first, { factor, row }]] = series;
    const base = first ? own : factor;
    if (factor > base + ROUNDING)
      throw new InputError(
        `Row ${row}: ${name}'s factor rises from ${plain(base)} at settlement to ${factor}. Check the row, or add one for the settlement month.`,
      );
    if (
      series.length - Number(!first) < monthsBetween(deal.settlement, to) &&
      deal.groups?.some(({ schedule }) => schedule)
    )
      warnings.push(
        `${name} has no factor for some months, so its speed was taken as steady between those given. Scheduled classes depend on the path: give every month, or the classes' own factors.`,
      );
    return {
      lines,
      left: series.filter(([months]) => months).map(([months, each]) => [months, base && each.factor / base]),
    };
  }

  const observations = ledger.pools.flatMap(({ name, lines, classes, assets }): Observed[] => {
    const live = classes.filter(({ balance }) => balance);
    if (live.some((each) => bySubject.has(each.name))) {
      const missing = live.filter((each) => !bySubject.has(each.name)).map((each) => each.name);
      if (missing.length)
        throw new InputError(
          `There is no factor for ${missing.join(', ')}. Give one for every class of ${name === 'collateral' ? 'the deal' : name}, with 0 for any that is retired.`,
        );
      for (const { name: each, balance = 0, originalBalance = balance, accrualTo } of live) {
        const [, { factor, row }] = seriesOf(
          deal,
          each,
          bySubject.get(each) as FactorRow[],
          to,
          accrualTo !== undefined,
        ).at(-1) as [number, FactorRow];
        if (accrualTo === undefined && factor > balance / originalBalance + ROUNDING)
          throw new InputError(
            `Row ${row}: ${each}'s factor rises from ${plain(balance / originalBalance)} to ${factor}, and only a Z bond's can. Check the row.`,
          );
        balances.set(each, factor * originalBalance);
      }
      const share = sum(live.map((each) => balances.get(each.name) as number)) / totalBalance(live);
      if (share > 1 + ROUNDING)
        throw new InputError(
          `These factors make the classes of ${name} larger than they were. Check the Z bonds' factors.`,
        );
      if (!assets && !bySubject.has(name)) return [{ lines, left: [[monthsBetween(deal.settlement, to), share]] }];
    }
    if (!lines.length) return [];
    if (bySubject.has(name)) return [observed(name, lines, classes)];
    if (lines.every((line) => bySubject.has(line.name as string)))
      return lines.map((line) => observed(line.name as string, [line], []));
    throw new InputError(
      `There is no factor for ${name}. Give its own, one for each of its lines, or one for each of its classes.`,
    );
  });
  return { observations, balances, warnings };
}

/** Printed factors leave the classes a few dollars from their collateral, and that much is spread over them. */
export function withBalances(deal: Deal, balances: Map<string, number>): Deal {
  let tranches = deal.tranches ?? [];
  for (const { name, classes } of ledgerOf(deal).pools) {
    if (!classes.some((each) => balances.has(each.name))) continue;
    const [given, pooled] = [
      sum(classes.map((each) => balances.get(each.name) ?? 0)),
      ledgerOf({ ...deal, tranches }).face(name),
    ];
    if (Math.abs(given - pooled) > 1 + 1e-6 * pooled)
      throw new InputError(
        `By these factors the classes of ${name} add up to ${money(given)}, and its collateral to ${money(pooled)}. Check the factors.`,
      );
    const balanceOf = (each: Tranche): number =>
      Math.round((100 * (balances.get(each.name) ?? 0) * pooled) / (given || 1)) / 100;
    tranches = tranches.map((each) =>
      classes.some((own) => own.name === each.name) ? { ...each, balance: balanceOf(each) } : each,
    );
  }
  return deal.tranches ? { ...deal, tranches } : deal;
}
