import { inDigits } from '../../errors.ts';
import { paymentTime } from '../../market/dates.ts';
import { tabulate } from '../../numerics/arrays.ts';
import { recent } from '../../numerics/recent.ts';
import { type DealTerms, totalBalance, withoutCredit } from '../deal.ts';
import { floats, listedNames, waterfallOf } from './instruments.ts';
import { ledgerOf } from './ledger.ts';
import type { Waterfall } from './months.ts';
import { atSpeeds, walkMonths } from './projection.ts';
import { buildSchedules, groupBalance, isOversized } from './schedules.ts';
import { structuredPools } from './waterfall.ts';

/** A deal's terms, resolved once for all the analytics. */
export interface Structure {
  deal: DealTerms;
  waterfall: Waterfall;
  /** Years from settlement to each month's payment; index 0 is month 1. */
  times: Float64Array;
  warnings: string[];
}

const PROBE_SPEEDS = [0, 150, 500, 1500];
/** Likelier levels come first, so that a warning names the likeliest. */
const PROBE_INDEX_PCT = [4, 2, 6, 0, 8, 12, -3, 25];

/** Looks for interest left over, or short, across speeds and index levels. */
function probeInterest(waterfall: Waterfall): { leftOver: boolean; warnings: string[] } {
  const pools = structuredPools(ledgerOf(waterfall.terms));
  if (!pools.length) return { leftOver: false, warnings: [] };
  const floating = floats(waterfall.terms);
  const levels = (floating ? PROBE_INDEX_PCT : [0]).flatMap((pct) => PROBE_SPEEDS.map(() => pct));
  const speeds = levels.map((_, i) => PROBE_SPEEDS[i % PROBE_SPEEDS.length]);
  // Terms that are rounded as a prospectus prints them leave cents either way.
  const rounding = 1e-8 * totalBalance(waterfall.terms.collateral);
  const shortfalls = pools.map(() => levels.map(() => ({ amount: 0, month: 0 })));
  let leftOver = false;
  walkMonths(
    waterfall,
    { ...atSpeeds('psa', speeds), indexLevels: levels.map((pct) => pct / 100) },
    ({ spare, state }) => pools.map((pool) => Object.assign(state(), { value: spare(pool.name) })),
    (k, spares, read) => {
      for (let p = 0; p < pools.length; p++) {
        for (let lane = 0; lane < levels.length; lane++) {
          const rest = read(spares[p], lane);
          if (rest > rounding) leftOver = true;
          if (-rest > Math.max(rounding, shortfalls[p][lane].amount))
            shortfalls[p][lane] = { amount: -rest, month: k + 1 };
        }
      }
    },
  );
  const warnings = pools.flatMap(({ name }, p) => {
    const lane = shortfalls[p].findIndex(({ amount }) => amount > 0);
    if (lane < 0) return [];
    const { amount, month } = shortfalls[p][lane];
    const when = `${speeds[lane]} PSA${floating ? ` with the index at ${levels[lane]}%` : ''}`;
    return `Interest shortfall${name === 'collateral' ? '' : ` in ${name}`}: at ${when}, the classes are due ${inDigits(amount)} more than the collateral pays in month ${month}. They are still valued at their coupons. Check the coupons and caps.`;
  });
  return { leftOver, warnings };
}

function scheduleWarnings(deal: DealTerms, schedules: Waterfall['schedules']): string[] {
  return (deal.groups ?? []).flatMap((group, i) => {
    const schedule = schedules[i];
    if (!schedule) return [];
    const [first, last] = [schedule[0], schedule.at(-1) as number];
    if (isOversized(deal, group, schedule))
      return [
        `The schedule of ${group.name} leaves ${inDigits(last)} unpaid at the end. Make the group smaller, or its band narrower.`,
      ];
    return group.schedule?.balances && first > 0 && first < groupBalance(deal, group) / 100
      ? [
          `The schedule of ${group.name} falls to ${inDigits(first)} in its first month. Its balances are amounts, not percentages or thousands.`,
        ]
      : [];
  });
}

// Edits to the market leave the structure as it was.
const remembered = recent<Omit<Structure, 'deal'>>(4);

export function resolveStructure(deal: DealTerms): Structure {
  const bare = waterfallOf(deal, [], []);
  const resolved = remembered(JSON.stringify(bare.terms), () => {
    const schedules = buildSchedules(deal);
    const { leftOver, warnings } = probeInterest({ ...bare, terms: withoutCredit(bare.terms), schedules });
    const time = paymentTime(deal.settlement, deal.paymentDelayDays ?? 0);
    return structuredClone({
      waterfall: waterfallOf(deal, schedules, listedNames(deal, leftOver)),
      times: tabulate(bare.months, (k) => time(k + 1)),
      warnings: [...warnings, ...scheduleWarnings(deal, schedules)],
    });
  });
  return { deal, ...resolved };
}
