import { InputError } from '../../../engine/errors.ts';
import { estimateOf } from '../../../engine/mortgage/analytics/expected.ts';
import { resolveStructure } from '../../../engine/mortgage/structure/structure.ts';
import { range, sum } from '../../../engine/numerics/arrays.ts';
import type { Estimate } from '../../../engine/numerics/estimate.ts';
import { DEFAULTS, type Settings } from '../../../engine/sampling/settings.ts';
import { type MarketFile, marketIssues, parseMarket } from '../../deal/market-file.ts';
import { placeholderWarnings } from '../../deal/placeholder.ts';
import type { Deal } from '../../deal/schema.ts';
import { type FileRef, fileSchema, naming, readDocumentText } from '../../import/file.ts';
import type { Position } from '../../import/positions.ts';
import { checkedBy, record, schemaIssues } from '../../issues.ts';
import { poolSections } from '../../report/deal-terms.ts';
import { type ColumnOf, chart, filledTable, withError } from '../../report/model.ts';
import { type BookSource, bookShape, orRefusal, readBook } from '../book/book-deals.ts';
import { placePositions } from '../book/book-positions.ts';
import type { Context, Job, Warned } from '../job.ts';
import { dealField } from '../open-deal.ts';
import { quotesOf } from '../quotes.ts';
import {
  type Attributed,
  type AttributionRequest,
  attribute,
  CAUSES,
  type Cause,
  dateOfMarket,
} from './attribution.ts';
import { SHARED_PATHS_FLAGS, sharedPaths, sharedPathsShape } from './passing.ts';

export interface ChangeRequest extends Partial<BookSource>, Pick<Settings, 'paths' | 'seed'> {
  /** A deal, or a book as `file`. */
  deal?: Deal;
  /** A market, or its file. */
  from: MarketFile | FileRef;
  to: MarketFile | FileRef;
}

interface Change {
  total: number;
  parts: Record<Cause, number>;
}

/** For a deal, in points of the face at the start. For a book, in currency. */
interface ChangeLine extends Change, Partial<Omit<Attributed, 'parts'>> {
  deal?: string;
  halfWidths: Change;
}

export interface ChangeResult extends Warned {
  unit: 'points' | 'currency';
  from: string | null;
  to: string | null;
  instruments: ChangeLine[];
  /** For a book. */
  totals?: ChangeLine & { complete: boolean };
  paths: number;
  seed: number;
}

const causes = Object.keys(CAUSES) as Cause[];
const isFile = (given: object): given is FileRef => 'id' in given || 'text' in given;
const marketOrFile = checkedBy((data) =>
  data && typeof data === 'object' && isFile(data) ? schemaIssues(fileSchema, data) : marketIssues(data),
);

function weighted(
  terms: [Attributed['parts'], number][],
  replicates: number,
): Pick<ChangeLine, 'total' | 'parts' | 'halfWidths'> {
  const across = (some: Cause[]): Estimate =>
    estimateOf(
      range(replicates + 1).map((r) =>
        sum(terms.map(([parts, weight]) => weight * sum(some.map((cause) => parts[cause][r])))),
      ),
    );
  const read = (pick: 'mean' | 'halfWidth'): Change => ({
    total: across(causes)[pick],
    parts: Object.fromEntries(causes.map((cause) => [cause, across([cause])[pick]])) as Change['parts'],
  });
  return { ...read('mean'), halfWidths: read('halfWidth') };
}

async function bookChange(
  request: ChangeRequest,
  markets: Pick<AttributionRequest, 'from' | 'to' | 'settings'>,
  context: Context<never>,
) {
  const { positions, faults, deals, warnings } = await readBook(request as BookSource, context, (deal) => deal);
  const found = new Map<Position, [Attributed, number]>();
  for (const [d, { deal, held }] of [...deals.values()].entries()) {
    const placed = placePositions(resolveStructure(deal), held);
    const sound = held.flatMap((position, p) => {
      const place = placed[p];
      if (typeof place === 'string') faults.set(position, place);
      return typeof place === 'string' ? [] : [{ ...place, price: position.price, position }];
    });
    if (!sound.length) continue;
    const run = await orRefusal(held[0].deal, () =>
      attribute({ ...markets, deal, held: sound }, context, (share) =>
        context.progress((d + share) / deals.size, held[0].deal),
      ),
    );
    for (const [p, { position, face }] of sound.entries()) {
      if (typeof run === 'string') faults.set(position, run);
      else found.set(position, [run.lines[p], face]);
    }
    if (typeof run !== 'string') warnings.push(...run.warnings.map((warning) => `${held[0].deal}: ${warning}`));
  }
  const owned = positions.flatMap((position) =>
    found.has(position) ? [{ position, own: found.get(position) as [Attributed, number] }] : [],
  );
  const shares = owned.map(({ own: [line, face] }): [Attributed['parts'], number] => [line.parts, face / line.face]);
  return {
    instruments: owned.map(({ position, own: [line, face] }, p) => ({
      ...line,
      deal: position.deal,
      face,
      ...weighted([shares[p]], DEFAULTS.replicates),
    })),
    totals: { ...weighted(shares, DEFAULTS.replicates), complete: !faults.size },
    warnings: [...warnings, ...[...faults].map(([{ row }, fault]) => `Row ${row} is left out: ${fault}`)],
  };
}

export const change: Job<ChangeRequest, ChangeResult> = {
  title: 'What changed',
  summary: 'split a change in value between two markets into its causes, for a deal or a book',
  argument: 'deal',
  argumentIsOptional: true,
  simulates: true,
  flags: [
    { usage: '--from <file>', kind: 'file', field: 'from', help: 'the earlier market (required)' },
    { usage: '--to <file>', kind: 'file', field: 'to', help: 'the later market (required)' },
    { usage: '--book <file>', kind: 'file', field: 'file', optional: true, help: 'a book, in place of a deal' },
    ...SHARED_PATHS_FLAGS,
  ],
  examples: ['change deal.json --from monday.market.json --to friday.market.json'],
  schema: record({
    deal: dealField.optional(),
    from: marketOrFile,
    to: marketOrFile,
    ...bookShape,
    file: fileSchema.optional(),
    ...sharedPathsShape,
  }),

  async run(request, context) {
    const { deal, file } = request;
    if (!deal === !file) throw new InputError('Give either a deal or a book, with --book FILE.');
    const read = async (given: MarketFile | FileRef): Promise<MarketFile> =>
      isFile(given) ? naming(given.name, async () => parseMarket(await readDocumentText(given, context.files))) : given;
    const markets = { from: await read(request.from), to: await read(request.to), settings: sharedPaths(request) };
    const common = {
      from: dateOfMarket(markets.from) ?? null,
      to: dateOfMarket(markets.to) ?? null,
      paths: markets.settings.paths as number,
      seed: markets.settings.seed as number,
    };
    const notes = [
      ...(common.from && common.to ? [] : ['A market has no date, so no time is taken to have passed.']),
      ...new Set([markets.from, markets.to].flatMap(placeholderWarnings)),
    ];
    if (!deal) {
      const found = await bookChange(request, markets, context);
      return { unit: 'currency', ...common, ...found, warnings: [...notes, ...found.warnings] };
    }
    const quotes = quotesOf(resolveStructure(deal), {
      deal: { ...deal, prices: { ...deal.prices, ...markets.from.prices } },
    });
    const held = quotes.map(({ price }, instrument) => ({ instrument, price }));
    const { lines, warnings } = await attribute({ ...markets, deal, held }, context, (share) =>
      context.progress(share, 'Revaluing'),
    );
    const instruments = lines.map((line) => ({
      ...line,
      ...weighted([[line.parts, 100 / line.face]], DEFAULTS.replicates),
    }));
    return { unit: 'points', ...common, instruments, warnings: [...notes, ...warnings] };
  },

  sections({ unit, from, to, instruments, totals }, _, focus) {
    const [format, words] = unit === 'points' ? ([3, 'points'] as const) : (['money', '$'] as const);
    const lines: ChangeLine[] = totals
      ? [...instruments, { ...totals, name: totals.complete ? 'Total' : 'Total (incomplete)' }]
      : instruments;
    const charted = totals ? lines[lines.length - 1] : (lines.find(({ name }) => name === focus) ?? lines[0]);
    return [
      filledTable(
        `Change${from && to ? ` from ${from} to ${to}` : ''} (${words})`,
        lines,
        [
          ['Deal', undefined, (line) => line.deal?.replace(/^.*[/\\]|(\.deal)?\.json$/gi, '')],
          ['Class', undefined, (line) => line.name],
          ['From price', 3, (line) => line.fromPrice],
          ['To price', 3, (line) => line.toPrice],
          ...causes.map((cause): ColumnOf<ChangeLine> => [CAUSES[cause], format, (line) => line.parts[cause]]),
          ...withError<Change, ChangeLine>('Total', format, (line) => line.total),
        ],
        'The causes are taken in this order, each with those before it already changed. Time includes accrued interest and the cash paid between the dates. OAS changes only for a class with a price in the later market.',
      ),
      chart(
        `${charted.name}: change by cause`,
        'bar',
        { label: 'Cause', categories: Object.values(CAUSES) },
        `Change (${words})`,
        [
          {
            name: charted.name as string,
            x: range(causes.length),
            y: causes.map((cause) => charted.parts[cause]),
            unlisted: true,
          },
        ],
      ),
    ];
  },
  basis: () => undefined,
  inputs: (_, { deal }) => (deal ? poolSections(deal) : []),
  incomplete: ({ totals }) => totals?.complete === false,
};
