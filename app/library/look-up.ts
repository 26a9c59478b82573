// What the library knows of a security on a date.

import { InputError } from '../../engine/errors.ts';
import { monthsBetween } from '../../engine/market/dates.ts';
import { issuerOf } from '../book/cusip.ts';
import type { RowText } from '../book/rows.ts';
import type { PoolWords } from '../book/words.ts';
import type { Deal } from '../deal/schema.ts';
import type { AgencyRecord } from '../import/agencies/record.ts';
import { type FactorRow, factorRowOf } from '../import/histories/factors.ts';
import type { Library, LibraryDeal } from './library.ts';

export interface ListedPool {
  cusip: string;
  pool: string;
  /** Of its factor. */
  month: string;
  /** With their months counted from the date that was asked for. */
  terms: RowText;
  fault?: string;
}

export function refuseDamaged({ files }: Library): void {
  const damaged = files.find(({ fault, isDeal }) => fault && !isDeal);
  if (damaged)
    throw new InputError(
      `The library's ${damaged.name} cannot be read. ${damaged.fault} Or take it out of the folder.`,
    );
}

/** Ginnie Mae's factor files have no WAC, which its pool files have. */
const hasLoans = ({ terms, fault }: AgencyRecord): boolean => !!(terms.wam ?? fault);

function aged({ terms, month }: AgencyRecord, asOf: string): RowText {
  const months = monthsBetween(`${month}-01`, asOf);
  const moved = (text: string | undefined, by: number, least: number): string | undefined =>
    text && Number.isFinite(Number(text)) ? String(Math.max(least, Number(text) + by)) : text;
  const [reset, every] = [Number(terms.reset) - months, Number(terms.resetEvery) || 12];
  return {
    ...terms,
    wam: moved(terms.wam, -months, 0),
    age: moved(terms.age, months, 0),
    interestOnly: moved(terms.interestOnly, -months, 0),
    reset: reset < 0 ? String(((reset % every) + every) % every) : moved(terms.reset, -months, 0),
  };
}

/** The records are of one security, newest first. */
function listedFrom(records: AgencyRecord[], asOf: string): ListedPool {
  const [{ cusip, pool, month, terms: newest, fault }] = records;
  const described = records.find(hasLoans) ?? records[0];
  return {
    cusip,
    pool,
    month,
    terms: { ...aged(described, asOf), factor: newest.factor },
    fault: fault ?? described.fault,
  };
}

/** By CUSIP or pool number. The agencies number their pools apart, so one number may name several. */
export function poolsListed(library: Library, ids: string[], asOf: string): Map<string, ListedPool[]> {
  refuseDamaged(library);
  const found = library.find(ids, asOf.slice(0, 7), (records) => records.some(hasLoans));
  return new Map(
    [...found].map(([id, records]) => [
      id,
      [...new Set(records.map(({ cusip }) => cusip))].map((cusip) =>
        listedFrom(
          records.filter((each) => each.cusip === cusip),
          asOf,
        ),
      ),
    ]),
  );
}

/** The one that a row's words can mean. */
export function onlyPool(listed: ListedPool[], { agency }: Partial<PoolWords> = {}): ListedPool | undefined {
  const isGinnie = ({ terms }: ListedPool): boolean => !!terms.program?.startsWith('ginnie');
  const ofKind = listed.filter((pool) => !agency || (agency === 'ginnie') === isGinnie(pool));
  // Fannie Mae's and Freddie Mac's files are alike, so only the CUSIP tells their pools apart.
  const ofAgency = ofKind.filter(({ cusip }) => agency && issuerOf(cusip) === agency);
  const fitting = ofAgency.length ? ofAgency : ofKind;
  if (fitting.length > 1)
    throw new InputError(
      `Several pools have this number: ${fitting.map(({ cusip }) => cusip).join(', ')}. Give the CUSIP.`,
    );
  return fitting[0];
}

/** By CUSIP. Where several files have a class, the latest that is not after the date counts. */
export function classesListed({ deals }: Library, asOf: string): Map<string, LibraryDeal & { name: string }> {
  const isLate = ({ deal }: LibraryDeal): number => Number(monthsBetween(asOf, deal.settlement) > 0);
  const bestLast = deals
    .slice()
    .sort((a, b) => isLate(b) - isLate(a) || a.deal.settlement.localeCompare(b.deal.settlement));
  return new Map(
    bestLast.flatMap((each) =>
      [...(each.deal.tranches ?? []), ...(each.deal.exchangeables ?? [])].flatMap(({ name, cusip }) =>
        cusip ? [[cusip.toUpperCase(), { ...each, name }] as const] : [],
      ),
    ),
  );
}

/** What a table of factors may call a deal's classes and lines. A line is known by its name, if that is its pool's CUSIP or number. */
export function factorNames({ tranches = [], collateral }: Deal): string[] {
  return [...tranches.flatMap(({ cusip }) => cusip ?? []), ...collateral.flatMap(({ name }) => name ?? [])];
}

export function factorsListed(library: Library, deal: Deal, to: string): FactorRow[] {
  refuseDamaged(library);
  const names = factorNames(deal);
  const found = library.find(
    names.map((name) => name.toUpperCase()),
    to.slice(0, 7),
  );
  return names.flatMap((name) => {
    const records = found.get(name.toUpperCase()) ?? [];
    return new Set(records.map(({ cusip }) => cusip)).size === 1
      ? records.map((record) => factorRowOf(record, name))
      : [];
  });
}
