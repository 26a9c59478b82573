import * as z from 'zod';
import { DURATION_SCENARIOS } from '../../../engine/mortgage/analytics/scenarios.ts';
import { record } from '../../issues.ts';
import type { Context, Flag, Job } from '../job.ts';
import { shockScenarios } from '../portfolio/shock-scenarios.ts';
import { stopwatch } from '../simulation.ts';
import { bookResult } from './book-lines.ts';
import { BOOK_FLAGS, type BookRequest, bookShape, ON_A_BOOK } from './book-request.ts';
import type { BookResult } from './book-result.ts';
import { bookInputs, bookSections } from './book-sections.ts';
import { GROUPINGS } from './breakdown.ts';
import { RISK_SCENARIOS } from './exposure.ts';
import { openBook } from './open-book.ts';
import { shareUnrun } from './runs/pools.ts';
import type { Valuing } from './runs/run.ts';
import { poolOf } from './runs/securities.ts';
import { valueBook, valuingOf, type Wants } from './valuation.ts';

export interface GroupedRequest extends BookRequest {
  /** A grouping, or the heading of a column of the book's own. */
  groupBy?: string;
}

export const GROUP_FLAG: Flag = {
  usage: '--group-by <what>',
  kind: 'text',
  help: `subtotals by ${Object.keys(GROUPINGS).join(', ')}, or a column of your own`,
};
export const groupedShape = { ...bookShape, groupBy: z.string().max(200).optional() };

/** Too few paths for anchors, so it comes at once. */
const FIRST_ESTIMATE = { replicates: 4, paths: 128 };

/** A caller that keeps its runs will ask for the shocks next, so they are run now. */
export function riskWants({ kept }: Context<never>): Wants {
  const { twists, lives } = shockScenarios({});
  return kept ? { scenarios: [...RISK_SCENARIOS, ...twists], lives } : { scenarios: RISK_SCENARIOS, lives: [] };
}

/** With the share of the whole work that is done by the end of each. The last is the one that was asked for. */
function stagesOf(valuing: Valuing): [Valuing, number][] {
  const durations = { ...valuing, scenarios: DURATION_SCENARIOS, lives: [] };
  const { seed, method } = valuing.settings;
  return [
    [{ ...durations, settings: { seed, method, ...FIRST_ESTIMATE } }, 0.05],
    [durations, 0.35],
    [valuing, 1],
  ];
}

export const book: Job<GroupedRequest, BookResult> = {
  title: 'Book',
  summary:
    "value a holdings file, a list or a table of positions: pools, TBAs, deals' classes, Treasuries, swaps and futures",
  ...ON_A_BOOK,
  flags: [GROUP_FLAG, ...BOOK_FLAGS],
  examples: [
    'book holdings.csv --market today.market.json --library agency-files --group-by coupon --xlsx book.xlsx',
    'book positions.csv --curve treasury.csv --pdf book.pdf',
  ],
  schema: record(groupedShape),

  async run(request, context) {
    const elapsed = stopwatch();
    const opened = await openBook(request, context);
    const valuing = valuingOf(request, opened, riskWants(context));
    const pools = opened.holdings.flatMap(({ security }) => poolOf(security));
    const isStaged =
      context.interim &&
      context.kept &&
      pools.length &&
      opened.market.curve &&
      shareUnrun(pools, valuing, context) > 0.5;
    let [result, done]: [BookResult | undefined, number] = [undefined, 0];
    for (const [stage, until] of stagesOf(valuing).slice(isStaged ? 0 : -1)) {
      if (result) context.interim?.(result);
      const progress: Context['progress'] = (share, label) => context.progress(done + share * (until - done), label);
      const within = { ...context, progress, kept: stage.settings === valuing.settings ? context.kept : undefined };
      result = bookResult(await valueBook(opened, stage, within), elapsed(), request.groupBy);
      done = until;
    }
    return result as BookResult;
  },

  sections: bookSections,
  inputs: bookInputs,
  incomplete: ({ failed }) => failed,
};
