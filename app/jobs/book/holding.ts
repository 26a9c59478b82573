// One row of a book: what it holds, how much, and at what quote.

import { attempt, InputError } from '../../../engine/errors.ts';
import { sizeOf } from '../../../engine/futures/standard.ts';
import { resolveStructure } from '../../../engine/mortgage/structure/structure.ts';
import { readCusip } from '../../book/cusip.ts';
import { type BookQuote, QUOTE_FORMS, readQuote } from '../../book/quote.ts';
import { amountIn, isBlank } from '../../book/row-values.ts';
import type { BookRow } from '../../book/rows.ts';
import { type Identified, identifiedPool, identify, type Security, type Setting } from '../../book/security.ts';
import { type PoolWords, programIn, readWords } from '../../book/words.ts';
import { isMissing } from '../../import/table/cells.ts';
import { type ListedPool, onlyPool } from '../../library/look-up.ts';
import { money } from '../../report/format.ts';
import { placeClass } from './runs/classes.ts';

export interface Holding extends Partial<Identified> {
  row: number;
  source: BookRow;
  name: string;
  cusip?: string;
  /** The path of its deal's or its contract's file, if it has one. */
  deal: string;
  /** Why it cannot be valued. It then has no security. */
  fault?: string;
  /** Current, and for a future the face that its contracts deliver. A class's waits for its factor if only the original is given. */
  face?: number;
  originalFace?: number;
  contracts?: number;
  quote?: BookQuote;
  /** As the file gives it. */
  marketValue?: number;
  /** The month of the library's factor, if its terms are the library's. */
  listedIn?: string;
  assumed: string[];
  notes: string[];
}

/** What has been read for the book as a whole. Each throws the reason if what it is asked for cannot be had. */
export interface Sources extends Setting {
  classIn(path: string, name: string): Security;
  contractAt(path: string): Security;
  classListed(cusip: string): Security | undefined;
  poolsListed(id: string): ListedPool[];
  /** The book gives no amounts at all, as a list of hedges need not. */
  unsized: boolean;
}

export const USUAL_FACE = 1e6;
/** A future's amount that is under this must be a count of contracts. */
const LEAST_FUTURES_FACE = 100_000;

/** No pass-through or Treasury is priced under this, and no yield is as high. */
const LOWEST_PRICE = 12;
/** A market value may include accrued interest, or be of another day's price. */
const VALUE_TOLERANCE = 0.1;

/** The keys under which the library may have a row's pool. */
export function libraryKeys(row: BookRow): string[] {
  const name = row.name?.trim().toUpperCase() ?? '';
  const cusip = readCusip(row.cusip ?? (name.length <= 14 && /^\S+$/.test(name) ? name : '')).cusip;
  if (cusip) return [cusip];
  const inWords = (readWords(name) as PoolWords | undefined)?.poolNumber;
  const typed = [row.pool, row.cusip, name].map((text) => text?.trim().toUpperCase() ?? '');
  return [inWords ?? typed.find((text) => /^(?=.*\d)[A-Z\d]{6}$/.test(text)) ?? []].flat();
}

function classOf(security: Security): Identified & Partial<Holding> {
  const { deal, name, file } = security as Security & { kind: 'class' };
  const own = [...(deal.tranches ?? []), ...(deal.exchangeables ?? [])].find(
    (each) => each.name === name || each.cusip?.toUpperCase() === name.toUpperCase(),
  );
  const description = name === 'collateral' ? deal.name : `${deal.name}, ${own?.name ?? name}`;
  return {
    security,
    description,
    name,
    deal: file,
    assumed: [],
    ...(own?.cusip && { cusip: own.cusip }),
    terms: own?.couponPct === undefined ? undefined : { couponPct: own.couponPct },
  };
}

/** By the first way that the row can: a deal file, the library, its terms or its words, or a contract's file. */
function securityOf(row: BookRow, sources: Sources, notes: string[]): Identified & Partial<Holding> {
  if (row.deal) {
    const name = row.class ?? row.name ?? row.cusip;
    if (!name) throw new InputError('The class is missing. Give its name, or "collateral" for a pass-through.');
    return classOf(sources.classIn(row.deal, name));
  }
  if (row.contract && /\.json$/i.test(row.contract)) {
    const security = sources.contractAt(row.contract) as Security & { kind: 'future' };
    return {
      security,
      description: (security.contract as { name?: string }).name ?? row.contract,
      deal: row.contract,
      assumed: [],
    };
  }
  const [key = ''] = libraryKeys(row);
  const read = readCusip(row.cusip === undefined && key.length === 9 ? key : row.cusip);
  const [held, words] = [sources.classListed(key), readWords(row.name ?? '') as Partial<PoolWords> | undefined];
  const agency = key.length === 9 ? undefined : (words?.agency ?? programIn(row.program ?? '')?.agency);
  const listed = held ? undefined : onlyPool(sources.poolsListed(key), { agency });
  if (read.note && (read.cusip || !listed)) notes.push(read.note);
  if (held) return classOf(held);
  if (listed?.fault) throw new InputError(listed.fault);
  if (listed) {
    if (Number(listed.terms.factor) === 0) throw new InputError('The pool has paid off: its factor is zero.');
    return { ...identifiedPool(listed.terms, { kind: 'pool' }, sources), cusip: listed.cusip, listedIn: listed.month };
  }
  if (row.class && !row.name && !row.cusip)
    throw new InputError("The deal file is missing. Give its path from the book's folder.");
  const name = row.name?.trim().toUpperCase() === key ? undefined : (row.name ?? row.contract);
  try {
    return {
      ...identify({ ...row, name, cusip: read.cusip, pool: key.length === 6 ? key : undefined }, sources),
      cusip: read.cusip,
    };
  } catch (error) {
    throw read.note && !read.cusip && error instanceof InputError && /^Not /.test(error.message)
      ? new InputError(read.note)
      : error;
  }
}

function amountsOf(
  row: BookRow,
  found: Identified,
  sources: Sources,
): Pick<Holding, 'face' | 'originalFace' | 'contracts'> {
  const { security, terms, assumed } = found;
  const signed = (amount: number): number => (found.short ? -Math.abs(amount) : amount);
  const face = amountIn(row, 'face');
  const originalFace = face === undefined ? amountIn(row, 'originalFace') : undefined;
  const given = face ?? originalFace;
  if (security.kind === 'future') {
    const size = sizeOf(security.contract);
    const inContracts = (amount: number): number => (Math.abs(amount) < LEAST_FUTURES_FACE ? amount : amount / size);
    const usual = sources.unsized ? 1 : undefined;
    const contracts = amountIn(row, 'contracts') ?? (given === undefined ? usual : inContracts(given));
    if (contracts === undefined) throw new InputError('The number of contracts is missing. Give it under Contracts.');
    return { contracts, face: contracts * size };
  }
  if (given === undefined) {
    if (!sources.unsized) throw new InputError('The face is missing. Write it as 25000000 or 25mm.');
    assumed.push('face');
    return { face: signed(USUAL_FACE) };
  }
  if (face !== undefined) return { face: signed(face) };
  if (security.kind === 'class') return { originalFace };
  if (security.kind === 'pool' && terms?.factor === undefined) assumed.push('factor');
  return { originalFace, face: signed(given * (terms?.factor ?? 1)) };
}

function statedQuote(row: BookRow): BookQuote | undefined {
  if (row.deal ? isMissing(row.price) : isBlank(row.price)) return undefined;
  const quote = readQuote(row.price as string);
  if (!quote) throw new InputError(`"${row.price?.slice(0, 40)}" is not ${QUOTE_FORMS}.`);
  return quote;
}

function quoteByValue({ security, source, face, marketValue, assumed }: Holding): BookQuote | undefined {
  if (source.deal || security?.kind === 'swap' || security?.kind === 'future' || !face || !marketValue)
    return undefined;
  if (assumed.includes('face') || assumed.includes('factor'))
    throw new InputError(
      'Its market value gives no price without its current face. Add its Current face, Factor or Price.',
    );
  return { kind: 'price', quote: Math.abs((100 * marketValue) / face) };
}

function quoteOf(holding: Holding): BookQuote | undefined {
  const quote = statedQuote(holding.source) ?? quoteByValue(holding);
  const isNearPar = ['pool', 'tba', 'bond'].includes(holding.security?.kind ?? '');
  if (isNearPar && quote?.kind === 'price' && quote.quote < LOWEST_PRICE)
    throw new InputError(
      `The price, ${Number(quote.quote.toPrecision(6))}, is too low to be per 100 of face. Correct it or the face, or write a yield as 4.58%.`,
    );
  return quote;
}

/** A price and a market value together give the current face, where it is not known, and otherwise check it. */
function checkedByValue({ security, quote, face, marketValue, assumed, notes }: Holding): Partial<Holding> {
  const isBond = ['pool', 'tba', 'bond'].includes(security?.kind ?? '');
  if (!isBond || quote?.kind !== 'price' || !face || !marketValue) return {};
  const implied = Math.abs((100 * marketValue) / quote.quote);
  if (assumed.includes('face')) return { face: Math.sign(marketValue) * implied };
  if (assumed.includes('factor') && implied < Math.abs(face)) return { face: Math.sign(face) * implied };
  if (Math.abs(implied / Math.abs(face) - 1) <= VALUE_TOLERANCE) return {};
  const note = `Its price and market value imply a current face of ${money(implied)}, and not ${money(Math.abs(face))}. Check whether its face is the original one.`;
  return { notes: [...notes, note] };
}

export function holdingOf(source: BookRow, place: number, sources: Sources): Holding {
  const name =
    (source.deal ? source.class : undefined) ?? source.name ?? source.cusip ?? source.pool ?? source.class ?? '';
  const holding: Holding = {
    row: source.row ?? place + 1,
    source,
    name,
    deal: source.deal ?? '',
    assumed: [],
    notes: [],
  };
  try {
    holding.cusip = readCusip(source.cusip).cusip;
    if (!source.deal) holding.marketValue = amountIn(source, 'marketValue');
    if (source.fault) throw new InputError(source.fault);
    const found = securityOf(source, sources, holding.notes);
    Object.assign(holding, found, amountsOf(source, found, sources), {
      name: source.deal || !source.name ? (found.name ?? name) || found.description : name,
    });
    holding.quote = quoteOf(holding);
    return { ...holding, ...checkedByValue(holding) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...holding, security: undefined, fault: error.message };
  }
}

/** With its current face, which for a class may take its deal's factor. */
export function withFace(holding: Holding): Holding {
  const { security, face, originalFace } = holding;
  if (security?.kind !== 'class') return holding;
  const placed = attempt(() => placeClass(resolveStructure(security.deal), security.name));
  if (typeof placed === 'string') return { ...holding, security: undefined, fault: placed };
  const sized = { ...holding, face: face ?? (originalFace as number) * placed.factor };
  return face === undefined ? { ...sized, quote: holding.quote ?? quoteByValue(sized) } : sized;
}
