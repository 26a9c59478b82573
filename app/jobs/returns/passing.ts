// A deal after some months in which rates stay where they are.

import { monthsBetween } from '../../../engine/market/dates.ts';
import type { Market } from '../../../engine/mortgage/analytics/market.ts';
import { runPrices, type Sampled } from '../../../engine/mortgage/analytics/prices.ts';
import { cashOf } from '../../../engine/mortgage/analytics/yield.ts';
import type { Passage } from '../../../engine/mortgage/structure/advance.ts';
import { project } from '../../../engine/mortgage/structure/projection.ts';
import { resolveStructure } from '../../../engine/mortgage/structure/structure.ts';
import type { Runtime } from '../../../engine/sampling/executor.ts';
import { BASE_METHOD } from '../../../engine/sampling/method.ts';
import { DEFAULTS, type Settings } from '../../../engine/sampling/settings.ts';
import { type Deal, settingsShape } from '../../deal/schema.ts';
import { advancedDeal } from '../deal/advanced.ts';
import type { Flag } from '../job.ts';
import { SEED_FLAG } from '../simulation.ts';

export interface Passed {
  /** Missing once it has been paid off. */
  deal?: Deal;
  /** By instrument of the deal as it was: the cash paid in each of those months. */
  paid: Float64Array[];
}

/** The curve keeps its shape, so the same rates by tenor apply from the new date. */
export function afterMonths(deal: Deal, to: string, passage: Passage): Passed {
  const { waterfall } = resolveStructure(deal);
  const months = Math.min(waterfall.months, monthsBetween(deal.settlement, to));
  const later = advancedDeal(deal, to, passage);
  return {
    deal: later && { ...later, curve: deal.curve && { ...deal.curve, date: undefined } },
    paid: months
      ? project({ ...waterfall, months }, passage)[0].map(cashOf)
      : waterfall.instruments.map(() => new Float64Array()),
  };
}

/** The run of each named instrument that has not been retired. */
export async function sampledByName(
  deal: Deal,
  market: Market,
  names: string[],
  settings: Settings,
  runtime: Runtime,
): Promise<Map<string, Sampled>> {
  const structure = resolveStructure(deal);
  const instruments = structure.waterfall.instruments.flatMap(({ name }, i) => (names.includes(name) ? [i] : []));
  if (!instruments.length) return new Map();
  const { sampled } = await runPrices({ structure, market, instruments, settings, orSpread: false }, runtime);
  return new Map(sampled.map((each) => [each.terms.name, each]));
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
