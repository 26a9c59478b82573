import * as z from 'zod';
import { attempt, InputError } from '../../../engine/errors.ts';
import { hedgeDuration, hedgeKeyRates } from '../../../engine/mortgage/analytics/hedging.ts';
import { curveOf } from '../../../engine/mortgage/analytics/market.ts';
import { SHIFTS_BP } from '../../../engine/mortgage/analytics/scenarios.ts';
import type { BookFile } from '../../book/book-file.ts';
import { amountIn, isBlank } from '../../book/row-values.ts';
import type { BookRow } from '../../book/rows.ts';
import { type DefaultRate, withDefaultRate } from '../../deal/default-rate.ts';
import { type FileRef, fileSchema } from '../../import/file.ts';
import { oneOf, record } from '../../issues.ts';
import { riskWants } from '../book/book.ts';
import { BOOK_FLAGS, type BookRequest, bookShape, ON_A_BOOK } from '../book/book-request.ts';
import { marketInputs } from '../book/book-sections.ts';
import { addExposure, type Exposure, exposureOf, figuresOf, noExposure } from '../book/exposure.ts';
import { type Holding, USUAL_FACE } from '../book/holding.ts';
import { namedOf, ofBook } from '../book/of-book.ts';
import { type MoreRows, NO_MARKET, type OpenBook, openBook, readHoldings } from '../book/open-book.ts';
import { type Valuation, type Valued, valueBook, valuedIn, valuingOf } from '../book/valuation.ts';
import type { Context, Flag, Job } from '../job.ts';
import { stopwatch } from '../simulation.ts';
import type { Hedged, HedgeLine, HedgeResult } from './hedge-result.ts';
import { hedgeSections } from './hedge-sections.ts';
import { HEDGE_SETS, type HedgeSet, readyHedges } from './hedge-sets.ts';
import { hedgeWarnings, marketWarnings } from './hedge-warnings.ts';

export interface HedgeChoice {
  /** A book of hedges, whose faces are ignored. */
  with?: FileRef;
  /** Ready sets, after any in that file. With neither, they are the Treasuries. */
  sets?: HedgeSet[];
  match?: 'key-rates' | 'duration';
}

export interface HedgeRequest extends BookRequest, HedgeChoice {}

const MOST_HEDGES = 100;
export const hedgeShape = {
  with: fileSchema.optional(),
  sets: z
    .array(oneOf(Object.keys(HEDGE_SETS)))
    .max(4)
    .optional(),
  match: oneOf(['key-rates', 'duration']).optional(),
};
export const HEDGE_FLAGS: Flag[] = [
  { usage: '--with <file>', kind: 'file', help: 'the hedges, as a book whose faces are ignored' },
  { usage: '--sets <names>', kind: 'words', help: `or ready sets: ${Object.keys(HEDGE_SETS).join(', ')}` },
  { usage: '--match <what>', kind: 'text', help: 'key-rates (the default), or duration' },
];

const setsOf = ({ with: file, sets }: HedgeChoice): HedgeSet[] =>
  sets?.length ? [...new Set(sets)] : file ? [] : ['treasuries'];

/** Each hedge is run as one contract, or as a face of a million. A price that its amounts gave is kept. */
function asUnit(given: BookRow): BookRow {
  const { originalFace: _, marketValue: __, ...row } = given;
  const [value, face] = (['marketValue', 'face'] as const).map((field) => attempt(() => amountIn(given, field)));
  const price =
    typeof value === 'number' && typeof face === 'number' && value && face && Math.abs((100 * value) / face);
  return {
    ...row,
    price: price && isBlank(row.price) && !row.deal ? String(price) : row.price,
    face: String(USUAL_FACE),
    contracts: '1',
  };
}

export async function hedgeRows(request: HedgeRequest, context: Context<never>): Promise<MoreRows> {
  const read = request.with && (await readHoldings({ file: request.with }, context, true));
  if ((read?.rows.length ?? 0) > MOST_HEDGES)
    throw new InputError(`${request.with?.name}: there can be up to ${MOST_HEDGES} hedges. Choose fewer.`);
  if (read && !read.rows.length)
    throw new InputError(`${request.with?.name}: it lists no hedges. Add some, or choose a ready set.`);
  return {
    source: { file: request.with, deals: { ...read?.deals, ...request.deals } },
    rows({ asOf, market }) {
      const curve = curveOf(market);
      if (!curve) throw new InputError(NO_MARKET);
      const ready = readyHedges(setsOf(request), {
        asOf,
        curve,
        mortgageRatePct: market.prepayment?.mortgageRatePct as number | undefined,
      });
      return [...(read?.rows ?? []), ...ready].map(asUnit);
    },
  };
}

/** The book's own positions, and the hedges that follow them. */
export function parted(valuation: Valuation): [Valuation, Valuation['positions']] {
  const { positions, book } = valuation;
  return [{ ...valuation, positions: positions.slice(0, book.count) }, positions.slice(book.count)];
}

function keyRatesOf({ keyRateSlopes }: Exposure): Float64Array {
  const slopes = Float64Array.from(keyRateSlopes, (each) => each[each.length - 1]);
  if (slopes.every(Number.isFinite)) return slopes;
  throw new InputError(
    'The rate model cannot fit the curve once its key rates are moved, so there is nothing to hedge by. Choose a model that allows negative rates.',
  );
}

/** As a book would hold it. A swap keeps the rate that it was valued at, and its side is in its face. */
function rowOf({ source, security }: Valued, face: number, contracts?: number): BookRow {
  const fixed =
    security?.kind === 'swap'
      ? {
          coupon: security.swap.ratePct.toFixed(8).replace(/\.?0+$/, ''),
          name: source.name?.replace(/\s*\bpay(er|s)?\b( fixed)?/i, '').trim(),
        }
      : {};
  const amounts = { face: contracts === undefined ? String(face) : undefined, contracts: contracts?.toString() };
  const row = { ...source, row: undefined, own: undefined, ...fixed, ...amounts };
  return Object.fromEntries(Object.entries(row).filter(([, text]) => text !== undefined));
}

export function hedgesOf(valuation: Valuation, request: HedgeChoice): Hedged & { warnings: string[] } {
  const [own, given] = parted(valuation);
  const unusable = given.find(({ fault }) => fault !== undefined);
  if (unusable) throw new InputError(`The hedge "${unusable.name.slice(0, 60)}" cannot be valued. ${unusable.fault}`);
  const hedges = given as Valued[];
  const replicates = hedges[0].priced.value.length - 1;
  const before = valuedIn(own).reduce(
    (total, { priced }) => addExposure(total, exposureOf(priced)),
    noExposure(replicates),
  );
  const exposures = hedges.map(({ priced }) => exposureOf(priced));
  const risks = exposures.map((each, h) => ({ keyRates: keyRatesOf(each), whole: hedges[h].contracts !== undefined }));
  const { match = 'key-rates' } = request;
  const { units, duplicates } = (match === 'duration' ? hedgeDuration : hedgeKeyRates)(keyRatesOf(before), risks);
  const after = addExposure(noExposure(replicates), before);
  const lines = hedges.map((hedge, h): HedgeLine => {
    const face = Math.round(units[h] * hedge.priced.face) || 0;
    const [times, contracts] = [face / hedge.priced.face, risks[h].whole ? units[h] : undefined];
    addExposure(after, exposures[h], times);
    const { value, dv01, keyRateDv01s } = figuresOf(addExposure(noExposure(replicates), exposures[h], times));
    return {
      ...namedOf(hedge),
      row: h + 1,
      face,
      contracts,
      price: hedge.priced.price ?? null,
      value,
      dv01,
      keyRateDv01s,
      position: rowOf(hedge, face, contracts),
    };
  });
  const gross = valuedIn(own).reduce((total, { priced }) => total + Math.abs(priced.value[replicates]), 0);
  // Hedges are taken as financed, so durations are both on the book's own value.
  const durations = (exposure: Exposure): Hedged['before'] =>
    figuresOf({ ...exposure, value: before.value }, 1e-4 * gross);
  const hedged = { match, hedges: lines, before: durations(before), after: durations(after), shiftsBp: SHIFTS_BP };
  const hasStandIns = hedges.some(({ assumed }) => assumed.includes('basket'));
  const note =
    setsOf(request)
      .map((set) => HEDGE_SETS[set].note)
      .filter(Boolean)
      .join(' ') || undefined;
  return { ...hedged, note, warnings: hedgeWarnings(hedged, duplicates, hasStandIns) };
}

/** An amount that was assumed is written in, since the book will now have rows that give theirs. */
function ownRow({ source: { row: _, ...row }, security, face, contracts }: Holding): BookRow {
  if (!security || (row.face ?? row.originalFace ?? row.contracts) !== undefined) return row;
  return contracts === undefined ? { ...row, face: String(face) } : { ...row, contracts: String(contracts) };
}

/** A default rate that was given goes into its deals, which were valued at it. */
function hedgedBook(book: OpenBook, hedges: HedgeLine[], rate: DefaultRate): BookFile {
  const documents = Object.entries(book.documents ?? {}).map(([path, each]) => [
    path,
    'collateral' in each ? withDefaultRate(each, rate) : each,
  ]);
  const traded = hedges.filter(({ face }) => face).map(({ position }) => position);
  return {
    format: 3,
    name: `${book.name.slice(0, 190)}, hedged`,
    ...book.setting,
    positions: [...book.holdings.slice(0, book.count).map(ownRow), ...traded],
    deals: book.documents && Object.fromEntries(documents),
  };
}

export const hedge: Job<HedgeRequest, HedgeResult> = {
  title: 'Hedge',
  summary: "the Treasuries, swaps, futures or TBAs that best cancel a book's key rates",
  ...ON_A_BOOK,
  flags: [...HEDGE_FLAGS, ...BOOK_FLAGS],
  output: { help: 'write the hedged book, as *.book.json', of: ({ hedged }) => hedged as BookFile },
  examples: [
    'hedge holdings.csv --market today.market.json --sets futures --output hedged.book.json',
    'hedge holdings.csv --market today.market.json --with hedges.csv',
  ],
  schema: record({ ...bookShape, ...hedgeShape }),

  async run(request, context) {
    const elapsed = stopwatch();
    const book = await openBook(request, context, await hedgeRows(request, context));
    const valuation = await valueBook(book, valuingOf(request, book, riskWants(context)), context);
    const { warnings, ...found } = hedgesOf(valuation, request);
    const about = ofBook(parted(valuation)[0], elapsed());
    // A caller that gave the positions has them already.
    const hedged = request.file && hedgedBook(book, found.hedges, request);
    return {
      ...found,
      hedged,
      setting: book.setting,
      ...about,
      warnings: [...warnings, ...marketWarnings(book), ...about.warnings],
    };
  },

  sections: hedgeSections,
  inputs: marketInputs,
  incomplete: ({ failed }) => failed,
};
