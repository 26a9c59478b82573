import { LANES } from '../../lanes/trace.ts';
import { range } from '../../numerics/arrays.ts';
import { FASTEST_PSA } from '../collateral/prepayment/psa.ts';
import type { Group, Schedule } from '../deal.ts';
import { atSpeeds, walkMonths } from '../structure/projection.ts';
import { reachWithin } from '../structure/rules.ts';
import { groupBalance, isOversized, speedsOf } from '../structure/schedules.ts';
import type { Structure } from '../structure/structure.ts';

export interface EffectiveBand {
  name: string;
  /** The slowest and fastest whole PSA speeds that keep the group on schedule in every month, if any do. */
  bandPsa: [number, number] | null;
}

/** A group is on schedule within this share of its balance: a dollar in a million. */
const CLOSE = 1e-6;
const COARSE = [...range(21).map((i) => 25 * i), 600, 700, 800, 1000, 1500, 2500, 5000, FASTEST_PSA];

function bandOf({ deal, waterfall }: Structure, group: Group, schedule: Float64Array): EffectiveBand['bandPsa'] {
  if (isOversized(deal, group, schedule)) return null;
  const { classes } = reachWithin(deal.groups)(group.name);
  // A group that is a little too large for its band can never close the last of the gap.
  const allowed = CLOSE * groupBalance(deal, group) + (schedule.at(-1) as number);
  const holds = (speeds: number[]): boolean[] => {
    const kept = speeds.map(() => true);
    walkMonths(
      waterfall,
      { ...atSpeeds('psa', speeds), indexLevels: speeds.map(() => 0.04) },
      ({ account }) => classes.map((name) => account(name).closing),
      (k, balances, read) => {
        for (let lane = 0; lane < speeds.length; lane++) {
          if (!kept[lane]) continue;
          let gap = -schedule[k];
          for (const balance of balances) gap += read(balance, lane);
          kept[lane] = Math.abs(gap) <= allowed;
        }
      },
    );
    return kept;
  };
  /** The last speed that holds, on the way from one that does to one that does not. */
  const edge = (good: number, bad: number | undefined): number => {
    if (bad === undefined || Math.abs(bad - good) <= 1) return good;
    const trials = [...new Set(range(LANES).map((i) => Math.round(good + ((bad - good) * (i + 1)) / LANES)))];
    const failed = [...holds(trials), false].indexOf(false);
    return edge(trials[failed - 1] ?? good, trials[failed]);
  };
  const scan = (speeds: number[]): EffectiveBand['bandPsa'] => {
    const kept = holds(speeds);
    const [first, last] = [kept.indexOf(true), [...kept, false].indexOf(false, kept.indexOf(true)) - 1];
    return first < 0 ? null : [edge(speeds[first], speeds[first - 1]), edge(speeds[last], speeds[last + 1])];
  };
  return scan([...new Set([...COARSE, ...speedsOf(group.schedule as Schedule)])].sort((a, b) => a - b));
}

export function effectiveBands(structure: Structure): EffectiveBand[] {
  return (structure.deal.groups ?? []).flatMap((group, i) => {
    const schedule = structure.waterfall.schedules[i];
    return schedule ? [{ name: group.name, bandPsa: bandOf(structure, group, schedule) }] : [];
  });
}
