// A deal after some months in which rates stay where they are.

import { InputError } from '../../../engine/errors.ts';
import { monthsBetween } from '../../../engine/market/dates.ts';
import { forwardSignal } from '../../../engine/market/rates/signals.ts';
import { valueAtSpread } from '../../../engine/mortgage/analytics/expected.ts';
import type { Market } from '../../../engine/mortgage/analytics/market.ts';
import { runPrices, type Sampled } from '../../../engine/mortgage/analytics/prices.ts';
import { cashOf } from '../../../engine/mortgage/analytics/yield.ts';
import { agedSpec } from '../../../engine/mortgage/collateral/prepayment/models.ts';
import { type Cases, project } from '../../../engine/mortgage/structure/projection.ts';
import { rolledTerms } from '../../../engine/mortgage/structure/rolling.ts';
import { resolveStructure, type Structure } from '../../../engine/mortgage/structure/structure.ts';
import type { Runtime } from '../../../engine/sampling/executor.ts';
import { BASE_METHOD } from '../../../engine/sampling/method.ts';
import { DEFAULTS, type Settings } from '../../../engine/sampling/settings.ts';
import { compact } from '../../deal/references.ts';
import { type Deal, settingsShape } from '../../deal/schema.ts';
import type { Flag } from '../job.ts';
import { SEED_FLAG } from '../simulation.ts';

export interface Passed {
  deal: Deal;
  /** By instrument of the deal as it was: the cash paid in each of those months. */
  paid: Float64Array[];
}

/** The curve keeps its shape, so the same rates by tenor apply from the new date. `cases` are for one case. */
export function afterMonths(deal: Deal, to: string, cases: Cases): Passed {
  const structure = resolveStructure(deal);
  const months = monthsBetween(deal.settlement, to);
  const undated = deal.curve && { ...deal.curve, date: undefined };
  if (!months)
    return {
      deal: { ...deal, settlement: to, curve: undated },
      paid: structure.waterfall.instruments.map(() => new Float64Array()),
    };
  if (months >= structure.waterfall.months)
    throw new InputError(`The collateral has matured by ${to}. Choose an earlier date.`);
  const steady = { ...cases, still: true };
  const [flows] = project({ ...structure.waterfall, months }, steady);
  const { curve, base = curve } = cases;
  const movedPct = curve && base ? 100 * (forwardSignal(curve, 'blend', 0) - forwardSignal(base, 'blend', 0)) : 0;
  const prepayment =
    deal.prepayment && agedSpec(deal.prepayment, months, [Number(deal.prepayment.mortgageRatePct) + movedPct]);
  return {
    deal: compact({ ...deal, ...rolledTerms(structure, to, steady), curve: undated, prepayment, prices: undefined }),
    paid: flows.map(cashOf),
  };
}

/** On each replicate and last on their mean, each named instrument's full value at its spread. A retired one has none. */
export async function valuesAt(
  structure: Structure,
  market: Market,
  spreads: Map<string, number[]>,
  settings: Settings,
  runtime: Runtime,
): Promise<Map<string, { sampled?: Sampled; values: number[] }>> {
  const instruments = structure.waterfall.instruments.flatMap(({ name }, i) => (spreads.has(name) ? [i] : []));
  const run = instruments.length
    ? await runPrices({ structure, market, instruments, settings, orSpread: false }, runtime)
    : undefined;
  return new Map(
    [...spreads].map(([name, oas]) => {
      const sampled = run?.sampled.find(({ terms }) => terms.name === name);
      return [
        name,
        { sampled, values: oas.map((spread, r) => (sampled ? valueAtSpread(sampled.expected, r, spread) : 0)) },
      ];
    }),
  );
}

/** Differences need the same paths on both sides, and few of them. */
export const SHARED_PATHS_FLAGS: Flag[] = [
  { usage: '--paths <n>', kind: 'number', help: 'for each valuation (default 8192)' },
  SEED_FLAG,
];
export const sharedPathsShape = { paths: settingsShape.paths, seed: settingsShape.seed };

export function sharedPaths({ paths = 8192, seed = DEFAULTS.seed }: Pick<Settings, 'paths' | 'seed'>): Settings {
  return { paths, seed, method: BASE_METHOD };
}
