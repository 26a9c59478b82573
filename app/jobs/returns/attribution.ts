// A deal's change in value from one market to another, a cause at a time and on the same paths.

import { InputError } from '../../../engine/errors.ts';
import { addDays, daysBetween, monthsBetween } from '../../../engine/market/dates.ts';
import { estimateOf, valueAtSpread } from '../../../engine/mortgage/analytics/expected.ts';
import type { Quotable } from '../../../engine/mortgage/analytics/figures.ts';
import { type Solved, solveQuote } from '../../../engine/mortgage/analytics/figures.ts';
import { marketOf } from '../../../engine/mortgage/analytics/market.ts';
import { cleanPrice } from '../../../engine/mortgage/analytics/subject.ts';
import { completeSpec } from '../../../engine/mortgage/collateral/prepayment/models.ts';
import { sum } from '../../../engine/numerics/arrays.ts';
import type { Settings } from '../../../engine/sampling/settings.ts';
import { dateOfMarket, type MarketFile, withMarket } from '../../deal/market-file.ts';
import type { Deal } from '../../deal/schema.ts';
import { finite } from '../../report/format.ts';
import { hashOf } from '../../report/hash.ts';
import { byTheModel } from '../deal/advanced.ts';
import type { Context } from '../job.ts';
import { runsOf } from '../valuation/runs.ts';
import { type Cause, type MarketCause, stagesOf } from './causes.ts';
import { afterMonths, sampledByName } from './passing.ts';

/** A holding's clean prices on the two dates, where it has them. */
export interface Marks {
  from?: number;
  to?: number;
}

export interface Attributed {
  name: string;
  face: number;
  fromPrice: number;
  toPrice: number | null;
  fromOasBp: number;
  toOasBp: number;
  /** In currency for the whole instrument, by replicate and last on their mean. */
  parts: Record<Cause, number[]>;
}

export interface Move {
  from: MarketFile;
  to: MarketFile;
  days: number;
  /** The date of the holdings' own prices. */
  marks: keyof Marks;
  settings: Settings;
}

/** One instrument's run at the start, and after each cause. It has no later runs once it is retired. */
export interface Revalued {
  start: Quotable;
  after: Partial<Record<MarketCause, Quotable>>;
  /** What it was paid between the dates. */
  cash: number;
}

function solved(run: Quotable, price: number | undefined): Solved {
  const found = solveQuote(run, { price });
  if (typeof found === 'string') throw new InputError(found);
  return found;
}

/** An OAS that only one date's price gives is held on the other date too. With neither, it is zero. */
export function attributed({ start, after, cash }: Revalued, marks: Marks): Attributed {
  const end = after.model;
  const sold = end && marks.to !== undefined ? solved(end, marks.to) : undefined;
  const { oas } = marks.from === undefined && sold ? sold : solved(start, marks.from);
  const atOas = (run: Quotable | undefined): number[] =>
    oas.map((spread, r) => (run ? valueAtSpread(run.expected, r, spread) : 0));
  const first = atOas(start);
  const last = sold?.value ?? atOas(end);
  const gain = (from: number[], to: number[]): number[] => to.map((value, r) => value - from[r]);
  const between = (from: MarketCause, to: MarketCause): number[] => gain(atOas(after[from]), atOas(after[to]));
  const parts = {
    time: gain(first, atOas(after.time)).map((amount) => amount + cash),
    curve: between('time', 'curve'),
    volatility: between('curve', 'volatility'),
    mortgageRate: between('volatility', 'mortgageRate'),
    model: between('mortgageRate', 'model'),
    oas: marks.from === undefined ? oas.map(() => 0) : gain(atOas(end), last),
  };
  return {
    name: start.terms.name,
    face: start.terms.face,
    fromPrice: cleanPrice(start.terms, estimateOf(first).mean),
    toPrice: finite(end && cleanPrice(end.terms, estimateOf(last).mean)),
    fromOasBp: 1e4 * estimateOf(oas).mean,
    toOasBp: 1e4 * estimateOf(sold?.oas ?? oas).mean,
    parts,
  };
}

/** Two stages with the same key have the same values, so the second is not run. */
function keyOf({ settlement, curve, rateModel, prepayment }: Deal): string {
  return hashOf([
    settlement,
    curve && { ...curve, date: undefined },
    rateModel,
    prepayment && completeSpec(prepayment),
  ]);
}

/** A deal that comes with the later date's prices may be of that date too. It can go back to the earlier within a month. */
function atStart(deal: Deal, { from, days, marks }: Move): { deal: Deal; warnings: string[] } {
  const date = dateOfMarket(from);
  if (!date || !days) return { deal, warnings: [] };
  const earlier = addDays(deal.settlement, -days);
  const isLater = marks === 'to' && 2 * daysBetween(date, deal.settlement) > days;
  if (isLater && !monthsBetween(earlier, deal.settlement))
    return { deal: { ...deal, settlement: earlier }, warnings: [] };
  const warning = `The deal settles on ${deal.settlement}, and its balances are taken as those of ${date}, so the paydown under Time is that of the ${days} days from its own settlement. Give the deal as it stood on the earlier date for the actual one.`;
  return { deal, warnings: isLater || monthsBetween(date, deal.settlement) ? [warning] : [] };
}

const NO_HISTORY =
  "There is no mortgage-rate history, so each market takes past rates to be its own day's. That change in the assumed past is under Mortgage spread.";

export async function revalue(
  given: Deal,
  instruments: number[],
  move: Move,
  context: Context<never>,
  progress: (share: number) => void,
): Promise<{ revalued: Revalued[]; warnings: string[] }> {
  const { from, to, days, settings } = move;
  const { deal, warnings } = atStart(given, move);
  const first = withMarket(deal, from);
  const runs = runsOf(first, context, false);
  const { sampled } = await runs.prices(instruments, settings);
  const names = sampled.map(({ terms }) => terms.name);
  const later = afterMonths(first, addDays(deal.settlement, days), byTheModel(runs.market));
  const revalued = sampled.map((start): Revalued => ({ start, after: {}, cash: sum(later.paid[start.instrument]) }));
  const known = new Map([[keyOf(first), new Map(sampled.map((each) => [each.terms.name, each]))]]);
  const stages = Object.entries(later.deal ? stagesOf(first, later.deal, to) : {});
  for (const [done, [cause, models]] of stages.entries()) {
    const stage = { ...(later.deal as Deal), ...(models as MarketFile) } as Deal;
    const key = keyOf(stage);
    if (!known.has(key))
      known.set(
        key,
        await runs.keep([key, names, settings], () => sampledByName(stage, marketOf(stage), names, settings, context)),
      );
    for (const { start, after } of revalued) after[cause as MarketCause] = known.get(key)?.get(start.terms.name);
    progress((done + 1) / stages.length);
  }
  const [before, after] = [first.prepayment, to.prepayment];
  const pastMoves =
    !later.deal?.prepayment?.mortgageRateHistoryPct &&
    after?.mortgageRatePct !== undefined &&
    !after.mortgageRateHistoryPct &&
    after.mortgageRatePct !== before?.mortgageRatePct;
  return { revalued, warnings: [...warnings, ...(pastMoves ? [NO_HISTORY] : []), ...runs.warnings] };
}
