// One report for a committee: a summary page, and then the positions, the shocks and the assumptions.

import { record } from '../../issues.ts';
import { marketFacts } from '../../report/inputs.ts';
import type { Section } from '../../report/model.ts';
import { GROUP_FLAG, type GroupedRequest, groupedShape, riskWants } from '../book/book.ts';
import { bookResult } from '../book/book-lines.ts';
import { BOOK_FLAGS, ON_A_BOOK } from '../book/book-request.ts';
import type { BookResult, OfBook } from '../book/book-result.ts';
import {
  bookCharts,
  bookInputs,
  groupTables,
  positionsOf,
  skippedTables,
  summaryFacts,
} from '../book/book-sections.ts';
import { openBook } from '../book/open-book.ts';
import { valueBook, valuingOf } from '../book/valuation.ts';
import type { Job } from '../job.ts';
import { stopwatch } from '../simulation.ts';
import { HEDGE_FLAGS, type HedgeChoice, hedgeRows, hedgeShape, hedgesOf, parted } from './hedge.ts';
import type { Hedged } from './hedge-result.ts';
import { hedgedSections } from './hedge-sections.ts';
import { SHOCK_FLAGS, type ShockRequest, shockShape, shocksOf, shockWants } from './shock.ts';
import type { ShockResult } from './shock-result.ts';
import { failureTables, shockTable, shockTotals, testSummary } from './shock-sections.ts';

export interface PortfolioRequest extends GroupedRequest, ShockRequest, HedgeChoice {}

export interface PortfolioResult extends BookResult {
  shocks: Omit<ShockResult, keyof OfBook>;
  /** Only if hedges were asked for. */
  hedge?: Hedged;
}

const onNewPage = ([first, ...rest]: Section[]): Section[] => [{ ...first, newPage: true }, ...rest];

export const portfolio: Job<PortfolioRequest, PortfolioResult> = {
  title: 'Portfolio report',
  summary: "a book's report for a committee: a summary with charts, then its positions, shocks and assumptions",
  ...ON_A_BOOK,
  flags: [GROUP_FLAG, ...SHOCK_FLAGS, ...HEDGE_FLAGS, ...BOOK_FLAGS],
  examples: ['portfolio holdings.csv --market today.market.json --sets futures --pdf committee.pdf'],
  schema: record({ ...groupedShape, ...shockShape, ...hedgeShape }),

  async run(request, context) {
    const elapsed = stopwatch();
    const isHedged = !!(request.with || request.sets?.length || request.match);
    const book = await openBook(request, context, isHedged ? await hedgeRows(request, context) : undefined);
    const [risk, shocks] = [riskWants(context), shockWants(request)];
    const scenarios = [
      ...risk.scenarios,
      ...shocks.scenarios.filter(({ name }) => !risk.scenarios.some((each) => each.name === name)),
    ];
    const valuation = await valueBook(book, valuingOf(request, book, { scenarios, lives: shocks.lives }), context);
    const [own] = parted(valuation);
    const { warnings = [], ...hedge } = isHedged ? hedgesOf(valuation, request) : {};
    const result = bookResult(own, elapsed(), request.groupBy ?? 'program');
    return {
      ...result,
      shocks: shocksOf(own, request),
      hedge: isHedged ? (hedge as Hedged) : undefined,
      warnings: [...result.warnings, ...warnings],
    };
  },

  sections(result) {
    const shocks = { ...result, ...result.shocks };
    const [wide, brief = wide] = positionsOf(result);
    return [
      { ...wide, only: ['csv'] },
      { ...summaryFacts(result), across: true },
      ...bookCharts(result),
      ...groupTables(result),
      ...testSummary(shocks),
      ...(result.hedge ? onNewPage(hedgedSections(result.hedge)) : []),
      { ...brief, only: ['terminal', 'pdf', 'screen'], newPage: true },
      ...onNewPage([shockTotals(shocks), shockTable(shocks, 'changePct'), ...failureTables(shocks)]),
      ...['price', 'change', 'averageLife'].map(
        (figure): Section => ({ ...shockTable(shocks, figure), only: ['csv'] }),
      ),
      ...skippedTables(result),
      marketFacts(result.market),
    ];
  },
  inputs: bookInputs,
  notesLast: true,
  incomplete: ({ failed }) => failed,
};
