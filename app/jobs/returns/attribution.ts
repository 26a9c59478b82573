// From one market to another a cause at a time, on the same paths, so that the parts add up to the whole.

import { InputError } from '../../../engine/errors.ts';
import { addDays, daysBetween } from '../../../engine/market/dates.ts';
import { estimateOf, valueAtSpread } from '../../../engine/mortgage/analytics/expected.ts';
import { type Solved, solveQuote } from '../../../engine/mortgage/analytics/figures.ts';
import { marketOf } from '../../../engine/mortgage/analytics/market.ts';
import type { Sampled } from '../../../engine/mortgage/analytics/prices.ts';
import { cleanPrice } from '../../../engine/mortgage/analytics/subject.ts';
import type { PrepaymentSpec } from '../../../engine/mortgage/collateral/prepayment/model.ts';
import { completeSpec } from '../../../engine/mortgage/collateral/prepayment/models.ts';
import { resolveStructure } from '../../../engine/mortgage/structure/structure.ts';
import { sum } from '../../../engine/numerics/arrays.ts';
import type { Settings } from '../../../engine/sampling/settings.ts';
import { type MarketFile, withMarket } from '../../deal/market-file.ts';
import { parsePrice } from '../../deal/numbers.ts';
import { compact } from '../../deal/references.ts';
import type { Deal } from '../../deal/schema.ts';
import { finite } from '../../report/format.ts';
import { hashOf } from '../../report/hash.ts';
import type { Context } from '../job.ts';
import { runsOf } from '../valuation/runs.ts';
import { afterMonths, valuesAt } from './passing.ts';

export const CAUSES = {
  time: 'Time',
  curve: 'Curve',
  volatility: 'Volatility',
  mortgageRate: 'Mortgage rate',
  model: 'Model',
  oas: 'OAS',
};
export type Cause = keyof typeof CAUSES;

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

/** The fields of a prepayment model that are the market's mortgage rate, and not the model's view. */
const MORTGAGE_FIELDS = ['mortgageRatePct', 'mortgageRateHistoryPct', 'mortgageSpreadPct'];

export function dateOfMarket({ date, curve }: MarketFile): string | undefined {
  return date ?? curve?.date;
}

function stagesOf(start: Deal, to: MarketFile): [Cause, Deal][] {
  const curved = { ...start, curve: to.curve ?? start.curve };
  const volatile = { ...curved, rateModel: to.rateModel ?? start.rateModel };
  const [before, after = before] = [start.prepayment, to.prepayment] as PrepaymentSpec[];
  const rates =
    after.type === before.type ? Object.fromEntries(MORTGAGE_FIELDS.map((field) => [field, after[field]])) : {};
  return [
    ['time', start],
    ['curve', curved],
    ['volatility', volatile],
    ['mortgageRate', compact({ ...volatile, prepayment: { ...before, ...rates } })],
    ['model', { ...volatile, prepayment: after }],
  ];
}

export interface AttributionRequest {
  deal: Deal;
  from: MarketFile;
  to: MarketFile;
  /** The instruments, each with its price in the first market if it has one. */
  held: { instrument: number; price?: number }[];
  settings: Settings;
}

export async function attribute(
  { deal, from, to, held, settings }: AttributionRequest,
  context: Context<never>,
  progress: (share: number) => void,
): Promise<{ lines: Attributed[]; warnings: string[] }> {
  const first = withMarket(deal, from);
  const runs = runsOf(first, context, false);
  const instruments = [...new Set(held.map(({ instrument }) => instrument))];
  const { sampled } = await runs.prices(instruments, settings);
  const solvedOr = (found: Solved | string): Solved => {
    if (typeof found === 'string') throw new InputError(found);
    return found;
  };
  const bought = held.map(({ instrument, price }) => {
    const own = sampled[instruments.indexOf(instrument)];
    return { ...own, ...solvedOr(solveQuote(own, { price })) };
  });
  const dates = [from, to].map(dateOfMarket);
  const days = dates[0] && dates[1] ? daysBetween(dates[0], dates[1]) : 0;
  if (days < 0)
    throw new InputError(`The second market, of ${dates[1]}, is earlier than the first, of ${dates[0]}. Swap them.`);
  const later = afterMonths(first, addDays(deal.settlement, days), { ...runs.market, speeds: [1] });

  const values = bought.map(({ value }) => [value]);
  let last = new Map(sampled.map((each) => [each.terms.name, each as Sampled | undefined]));
  const keyOf = ({ settlement, curve, rateModel, prepayment }: Deal): string =>
    hashOf([settlement, curve && { ...curve, date: undefined }, rateModel, prepayment && completeSpec(prepayment)]);
  let key = keyOf(first);
  for (const [s, [, stage]] of stagesOf(later.deal, { ...from, ...to }).entries()) {
    if (keyOf(stage) !== key) {
      const found = await valuesAt(
        resolveStructure(stage),
        marketOf(stage),
        new Map(bought.map(({ terms }) => [terms.name, []])),
        settings,
        context,
      );
      last = new Map([...found].map(([name, { sampled: own }]) => [name, own]));
    }
    for (const [h, { terms, oas, instrument }] of bought.entries()) {
      const own = last.get(terms.name);
      const cash = sum(later.paid[instrument]);
      values[h].push(
        keyOf(stage) === key
          ? values[h][s]
          : oas.map((spread, r) => cash + (own ? valueAtSpread(own.expected, r, spread) : 0)),
      );
    }
    key = keyOf(stage);
    progress((s + 1) / 5);
  }

  const closing = new Map(Object.entries(to.prices ?? {}));
  const lines = bought.map(({ terms, oas, value, instrument }, h): Attributed => {
    const [own, typed, cash] = [last.get(terms.name), closing.get(terms.name), sum(later.paid[instrument])];
    const sold = own && typed !== undefined ? solvedOr(solveQuote(own, { price: parsePrice(typed) })) : undefined;
    const steps = [...values[h], sold?.value.map((each) => each + cash) ?? values[h][5]];
    const parts = Object.keys(CAUSES).map((cause, s) => [cause, steps[s + 1].map((each, r) => each - steps[s][r])]);
    return {
      name: terms.name,
      face: terms.face,
      fromPrice: cleanPrice(terms, estimateOf(value).mean),
      toPrice: finite(own && cleanPrice(own.terms, estimateOf(steps[6]).mean - cash)),
      fromOasBp: 1e4 * estimateOf(oas).mean,
      toOasBp: 1e4 * estimateOf(sold?.oas ?? oas).mean,
      parts: Object.fromEntries(parts),
    };
  });
  return { lines, warnings: runs.warnings };
}
