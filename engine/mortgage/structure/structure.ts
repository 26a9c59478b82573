import { inDigits } from '../../errors.ts';
import { paymentTime } from '../../market/dates.ts';
import { tabulate } from '../../numerics/arrays.ts';
import { recent } from '../../numerics/recent.ts';
import { type DealTerms, withoutCredit } from '../deal.ts';
import { listedNames, waterfallOf } from './instruments.ts';
import { probeInterest } from './interest-probe.ts';
import type { Waterfall } from './months.ts';
import { buildSchedules, groupBalance, isOversized } from './schedules.ts';

/** A deal's terms, resolved once for all the analytics. */
export interface Structure {
  deal: DealTerms;
  waterfall: Waterfall;
  /** Years from settlement to each month's payment; index 0 is month 1. */
  times: Float64Array;
  warnings: string[];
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
