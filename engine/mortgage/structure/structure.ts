import { inDigits } from '../../errors.ts';
import { paymentTime } from '../../market/dates.ts';
import { tabulate } from '../../numerics/arrays.ts';
import { recent } from '../../numerics/recent.ts';
import { type DealTerms, totalBalance } from '../deal.ts';
import { atSpeeds, walkMonths } from './projection.ts';
import { buildSchedules, groupBalance, isOversized } from './schedules.ts';
import { compileWaterfall, POOL, type Waterfall } from './waterfall.ts';

/** A deal's terms, resolved once for all the analytics. */
export interface Structure {
  deal: DealTerms;
  waterfall: Waterfall;
  schedules: (Float64Array | undefined)[];
  /** Years from settlement to each month's payment; index 0 is month 1. */
  times: Float64Array;
  warnings: string[];
}

const PROBE_SPEEDS = [0, 150, 500, 1500];
/** Likelier levels come first, so that a warning names the likeliest. */
const PROBE_INDEX_PCT = [4, 2, 6, 0, 8, 12, -3, 25];

/** Looks for interest left over, or short, across speeds and index levels. */
function probeInterest(deal: DealTerms, waterfall: Waterfall): { leftOver: boolean; warnings: string[] } {
  const levels = (waterfall.floats ? PROBE_INDEX_PCT : [0]).flatMap((pct) => PROBE_SPEEDS.map(() => pct));
  const speeds = levels.map((_, i) => PROBE_SPEEDS[i % PROBE_SPEEDS.length]);
  const classes = waterfall.instruments.slice(0, deal.tranches?.length);
  // Terms that are rounded as a prospectus prints them leave cents either way.
  const rounding = 1e-8 * totalBalance(deal.collateral);
  const shortfalls = levels.map(() => ({ amount: 0, month: 0 }));
  let leftOver = false;
  walkMonths(
    waterfall,
    { ...atSpeeds(deal, 'psa', speeds), indexLevels: levels.map((pct) => pct / 100) },
    (month, { read }) => {
      for (let lane = 0; month > 0 && lane < levels.length; lane++) {
        let rest = read(POOL.interest, lane);
        for (const { interest, coupon } of classes) rest -= coupon * read(interest, lane);
        if (rest > rounding) leftOver = true;
        if (-rest > Math.max(rounding, shortfalls[lane].amount)) shortfalls[lane] = { amount: -rest, month };
      }
    },
  );
  const lane = shortfalls.findIndex(({ amount }) => amount > 0);
  if (lane < 0) return { leftOver, warnings: [] };
  const { amount, month } = shortfalls[lane];
  const when = `${speeds[lane]} PSA${waterfall.floats ? ` with the index at ${levels[lane]}%` : ''}`;
  return {
    leftOver,
    warnings: [
      `Interest shortfall: at ${when}, the classes are due ${inDigits(amount)} more than the collateral pays in month ${month}. They are still valued at their coupons. Check the coupons and caps.`,
    ],
  };
}

function scheduleWarnings(deal: DealTerms, schedules: Structure['schedules']): string[] {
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
  const { settlement, paymentDelayDays = 0, collateral, tranches, groups, principal } = deal;
  const resolved = remembered(
    JSON.stringify([settlement, paymentDelayDays, collateral, tranches, groups, principal]),
    () => {
      const schedules = buildSchedules(deal);
      const bare = compileWaterfall(deal, schedules, false);
      const { leftOver, warnings } = tranches?.length ? probeInterest(deal, bare) : { leftOver: false, warnings: [] };
      const time = paymentTime(settlement, paymentDelayDays);
      return structuredClone({
        waterfall: leftOver ? compileWaterfall(deal, schedules, true) : bare,
        schedules,
        times: tabulate(bare.months, (k) => time(k + 1)),
        warnings: [...warnings, ...scheduleWarnings(deal, schedules)],
      });
    },
  );
  return { deal, ...resolved };
}
