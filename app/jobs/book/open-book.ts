// From a request to a book's holdings, on one date and in one market.

import { attempt, InputError } from '../../../engine/errors.ts';
import { daysBetween, monthsBetween, today } from '../../../engine/market/dates.ts';
import { curveOf } from '../../../engine/mortgage/analytics/market.ts';
import { breathe } from '../../../engine/sampling/executor.ts';
import type { BookFile } from '../../book/book-file.ts';
import type { BookRow } from '../../book/rows.ts';
import type { Security } from '../../book/security.ts';
import { defaultRateWarnings, withDefaultRate } from '../../deal/default-rate.ts';
import { dateOfMarket, type MarketFile, marketIn, withMarket } from '../../deal/market-file.ts';
import type { Deal } from '../../deal/schema.ts';
import type { Futures } from '../../futures/schema.ts';
import { naming } from '../../import/file.ts';
import { importHoldings } from '../../import/holdings/holdings.ts';
import type { Holdings } from '../../import/holdings/result.ts';
import type { ColumnsRead } from '../../import/table/columns.ts';
import type { Library } from '../../library/library.ts';
import { classesListed, poolsListed } from '../../library/look-up.ts';
import { hashOf } from '../../report/hash.ts';
import type { Context } from '../job.ts';
import { dealOnDate, readBookContract, readBookDeal } from './book-deals.ts';
import type { BookRequest, BookSource } from './book-request.ts';
import { type Holding, holdingOf, libraryKeys, type Sources } from './holding.ts';

export interface OpenBook extends ColumnsRead {
  name: string;
  holdings: Holding[];
  /** A book of deals' classes that is given no date has none: each deal keeps its own. */
  asOf?: string;
  market: MarketFile;
  /** The date and the market of all that is not a class. For a book with no date they are its first deal's. */
  setting: { asOf: string; market: MarketFile };
  /** How many of the holdings are the book's own, and the deals and contracts that they name. */
  count: number;
  documents: BookFile['deals'];
  /** It has a Deal column, so a row that cannot be valued is an error. */
  strict: boolean;
  warnings: string[];
}

/** Rows, such as hedges, that come after the book's own, with the source that their paths run from. */
export interface MoreRows {
  source: BookSource;
  rows(setting: OpenBook['setting']): BookRow[];
}

const STALE_DAYS = 10;
export const NO_MARKET = 'The book has no market. Give one with --market, or choose one on the Positions screen.';

export async function readHoldings(
  source: BookSource,
  context: Context<never>,
  amountsIgnored = false,
): Promise<Holdings> {
  const { file, positions: rows } = source;
  if (!file === !rows) throw new InputError("Give either a book's file or its positions.");
  if (!file) return { layout: 'Positions', rows: rows as BookRow[], columns: {}, unused: [], warnings: [] };
  return naming(file.name, () => importHoldings({ ...source, file, amountsIgnored }, context));
}

function orThrow<T>(found: T | string | undefined): T {
  if (typeof found === 'string') throw new InputError(found);
  return found as T;
}

/** The market as it was so many months before its date, as far as its mortgage rates tell. */
function monthsEarlier(market: MarketFile, months: number): MarketFile {
  const history = [market.prepayment?.mortgageRateHistoryPct ?? []].flat() as number[];
  if (!market.prepayment || months <= 0 || history.length <= months) return market;
  const past = { mortgageRatePct: history[history.length - months], mortgageRateHistoryPct: history.slice(0, -months) };
  return { ...market, prepayment: { ...market.prepayment, ...past } };
}

/** Gives each deal in the book's market and on its date. Two files with the same terms are one deal, which is run once. */
function dealPreparer(
  request: BookRequest,
  { asOf, market, warnings }: Pick<OpenBook, 'asOf' | 'market' | 'warnings'>,
  library?: Library,
): (deal: Deal, file: string) => Deal {
  const [byFile, byHash] = [new Map<string, Deal | string>(), new Map<string, Deal>()];
  function prepared(given: Deal, file: string): Deal {
    const own = withDefaultRate(given, request);
    const dated =
      asOf && dealOnDate(withMarket(own, monthsEarlier(market, monthsBetween(own.settlement, asOf))), asOf, library);
    warnings.push(
      ...[...defaultRateWarnings(given, request), ...(dated ? dated.warnings : [])].map(
        (warning) => `${file}: ${warning}`,
      ),
    );
    const deal = withMarket(dated ? dated.deal : own, market);
    const hash = hashOf(deal);
    if (!byHash.has(hash)) byHash.set(hash, deal);
    return byHash.get(hash) as Deal;
  }
  return (given, file) => {
    if (!byFile.has(file)) {
      const deal = attempt(() => prepared(given, file));
      byFile.set(file, typeof deal === 'string' ? `${file}: ${deal.replaceAll('\n', ' ')}` : deal);
    }
    return orThrow(byFile.get(file));
  };
}

function dateAndMarket(
  request: BookRequest,
  read: Holdings,
  deals: (Deal | string)[],
): Pick<OpenBook, 'asOf' | 'market' | 'warnings'> {
  const given: MarketFile = { ...(request.market ?? read.market), ...(request.curve && { curve: request.curve }) };
  const chosen = request.asOf ?? (read.saved && !request.market ? read.asOf : undefined);
  if (!chosen && read.rows.every(({ deal, class: name, name: words, cusip }) => deal ?? (name && !words && !cusip)))
    return { market: given, warnings: [] };
  const lender = deals.find((deal): deal is Deal => typeof deal !== 'string' && !!deal.rateModel);
  const borrows =
    lender && !(given.curve && given.rateModel && given.prepayment) && !read.rows.every(({ deal }) => deal);
  const market = borrows ? { ...marketIn(lender), date: given.curve?.date ?? lender.settlement, ...given } : given;
  const asOf = chosen ?? dateOfMarket(market) ?? read.asOf ?? today();
  const warnings = [
    borrows && `The book was not given a whole market, so what it lacks is that of ${lender.name}.`,
    !chosen &&
      !dateOfMarket(market) &&
      `The market has no date, so the book is valued as of ${asOf}. Give another with --as-of.`,
    read.asOf &&
      !read.saved &&
      Math.abs(daysBetween(read.asOf, asOf)) > STALE_DAYS &&
      `The holdings are of ${read.asOf}, and are valued as of ${asOf} with the same faces and prices. Give the market of their date.`,
  ];
  return { asOf, market, warnings: warnings.filter((warning) => typeof warning === 'string') };
}

function libraryWarnings({ files }: Library): string[] {
  return files.flatMap(({ name, fault, isDeal }) =>
    fault && isDeal ? `The library's ${name} was passed over: ${fault}` : [],
  );
}

interface Documents {
  deals: Map<string, Deal | string>;
  contracts: Map<string, (Security & { kind: 'future' }) | string>;
}

/** Adds those that these rows name to the ones that have been read. */
async function readDocuments(
  known: Documents,
  rows: BookRow[],
  source: BookSource,
  context: Context<never>,
): Promise<void> {
  for (const { deal, contract = '' } of rows) {
    if (deal && !known.deals.has(deal)) known.deals.set(deal, await readBookDeal(deal, source, context));
    if (/\.json$/i.test(contract) && !known.contracts.has(contract))
      known.contracts.set(contract, await readBookContract(contract, source, context));
  }
}

function asSaved({ deals, contracts }: Documents): BookFile['deals'] {
  const all = [
    ...deals,
    ...[...contracts].map(
      ([path, each]) => [path, typeof each === 'string' ? each : (each.contract as Futures)] as const,
    ),
  ];
  return all.length
    ? (Object.fromEntries(all.filter(([, each]) => typeof each !== 'string')) as BookFile['deals'])
    : undefined;
}

export async function openBook(request: BookRequest, context: Context<never>, more?: MoreRows): Promise<OpenBook> {
  const read = await readHoldings(request, context);
  const documents: Documents = { deals: new Map(), contracts: new Map() };
  const { deals, contracts } = documents;
  await readDocuments(documents, read.rows, { ...request, deals: { ...read.deals, ...request.deals } }, context);
  const { asOf, market, warnings } = dateAndMarket(request, read, [...deals.values()]);
  const first = [...deals.values()].find((deal) => typeof deal !== 'string');
  const setting = {
    asOf: asOf ?? first?.settlement ?? today(),
    market: marketIn(asOf ? market : withMarket(first ?? {}, market)),
  };
  const added = more?.rows(setting) ?? [];
  if (more) await readDocuments(documents, added, more.source, context);
  const rows = [...read.rows, ...added];
  const book = {
    name: request.name ?? read.name ?? request.file?.name ?? 'Book',
    asOf,
    market: marketIn(market),
    setting,
    count: read.rows.length,
    documents: asSaved(documents),
    strict: read.columns.deal !== undefined || read.rows.some(({ deal }) => deal),
    columns: read.columns,
    unused: read.unused,
    warnings: [...read.warnings, ...warnings],
  };
  const keys = rows.flatMap((row) => (row.deal ? [] : libraryKeys(row)));
  const library = keys.length || (asOf && deals.size) ? await context.library?.(context) : undefined;
  const [classes, pools] = library
    ? [classesListed(library, setting.asOf), poolsListed(library, keys, setting.asOf)]
    : [];
  if (library) book.warnings.push(...libraryWarnings(library));
  const prepare = dealPreparer(request, book, library);
  const curve = attempt(() => curveOf(setting.market) ?? NO_MARKET);
  const sources: Sources = {
    asOf: setting.asOf,
    prepayment: setting.market.prepayment,
    unsized:
      !read.rows.some((row) => row.face ?? row.originalFace ?? row.contracts) && !book.strict && !read.columns.face,
    curve: () => orThrow(curve),
    classIn: (file, name) => ({ kind: 'class', deal: prepare(orThrow(deals.get(file)), file), file, name }),
    contractAt: (path) => orThrow<Security>(contracts.get(path)),
    classListed(cusip) {
      const found = classes?.get(cusip);
      return found && { kind: 'class', ...found, deal: prepare(found.deal, found.file) };
    },
    poolsListed: (id) => pools?.get(id) ?? [],
  };
  const holdings: Holding[] = [];
  for (const [place, row] of rows.entries()) {
    holdings.push(holdingOf(row, place, sources));
    if (place % 256 === 255) await breathe(context.signal);
  }
  return { ...book, holdings };
}
