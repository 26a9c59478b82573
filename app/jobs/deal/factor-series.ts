// A table's factors, sorted by what they are factors of, and checked.

import { InputError } from '../../../engine/errors.ts';
import { monthsBetween } from '../../../engine/market/dates.ts';
import type { Ledger } from '../../../engine/mortgage/structure/ledger.ts';
import type { Deal } from '../../deal/schema.ts';
import type { FactorRow } from '../../import/histories/factors.ts';
import { suggestion } from '../../issues.ts';

/** Factors are printed to eight places. */
export const FACTOR_ROUNDING = 1e-8;

export interface DatedFactor extends FactorRow {
  /** Since settlement. A row with no month is for the date that the deal is rolled to. */
  months: number;
}

export interface FactorSeries {
  has(name: string): boolean;
  /** One a month, in order, from settlement on. The last is for the date that the deal is rolled to. */
  of(name: string, mayRise?: boolean): DatedFactor[];
}

function subjectOf(deal: Deal, ledger: Ledger, { name, row, cusip: given }: FactorRow): string {
  const same = (text: string | undefined): boolean => text?.toLowerCase() === name.toLowerCase();
  const bonds = [...(deal.tranches ?? []), ...(deal.exchangeables ?? [])];
  const named = [...bonds, ...ledger.pools, ...deal.collateral];
  const found =
    named.find((each) => each.name === name) ??
    named.find((each) => same(each.name)) ??
    bonds.find(({ cusip }) => cusip && (same(cusip) || cusip.toUpperCase() === given?.toUpperCase()));
  if (found?.name) return found.name;
  const own = ledger.pools.filter(({ lines }) => lines.length);
  if ((!name || same('collateral')) && own.length === 1) return own[0].name;
  const known = named.flatMap((each) => each.name ?? []);
  throw new InputError(
    `Row ${row}: ${name ? `"${name}" is not a class, a CUSIP, a collateral group or a line of this deal.` : 'the deal has several collateral groups, so each factor needs a Group.'} ${suggestion(name, known)}`,
  );
}

function refuseConflicts(name: string, series: DatedFactor[], mayRise: boolean): void {
  for (const [i, { months, row, factor }] of series.entries()) {
    const before: DatedFactor | undefined = series[i - 1];
    if (months === before?.months && factor !== before.factor)
      throw new InputError(`Row ${row}: ${name} has two factors for one month. Remove one.`);
    if (!mayRise && factor > (before?.factor ?? 1) + FACTOR_ROUNDING)
      throw new InputError(
        `Row ${row}: ${name}'s factor rises from ${before?.factor ?? 1} to ${factor}, and only a Z bond's can. Check the row, and that factors are decimals.`,
      );
  }
}

export function factorSeries(deal: Deal, ledger: Ledger, rows: FactorRow[], to: string): FactorSeries {
  const bySubject = new Map<string, DatedFactor[]>();
  for (const row of rows) {
    const name = subjectOf(deal, ledger, row);
    if (!bySubject.has(name)) bySubject.set(name, []);
    bySubject.get(name)?.push({ ...row, months: monthsBetween(deal.settlement, row.month ? `${row.month}-01` : to) });
  }
  const last = monthsBetween(deal.settlement, to);
  return {
    has: (name) => bySubject.has(name),
    of(name, mayRise = false) {
      const series = (bySubject.get(name) ?? []).slice().sort((a, b) => a.months - b.months);
      refuseConflicts(name, series, mayRise);
      if (!series.some(({ months }) => months === last))
        throw new InputError(
          `${name} has no factor for ${to.slice(0, 7)}, and its last is for ${series.at(-1)?.month}. Add it, or roll to a month that the table has.`,
        );
      return series.filter(({ months }, i) => months >= 0 && months <= last && months !== series[i - 1]?.months);
    },
  };
}
