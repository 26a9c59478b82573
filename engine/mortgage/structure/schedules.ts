import { tabulate } from '../../numerics/arrays.ts';
import { type DealTerms, type Group, monthsOf, type Schedule, totalBalance } from '../deal.ts';
import { atSpeeds, project } from './projection.ts';
import { reachWithin } from './rules.ts';
import { compileWaterfall } from './waterfall.ts';

export function speedsOf(schedule: Schedule): number[] {
  return schedule.bandPsa ?? (schedule.psa === undefined ? [] : [schedule.psa]);
}

export function groupBalance(deal: DealTerms, group: Group): number {
  const { classes } = reachWithin(deal.groups)(group.name);
  return totalBalance((deal.tranches ?? []).filter((tranche) => classes.includes(tranche.name)));
}

/** A schedule that leaves more than rounding unpaid at its end is one that its group cannot keep. */
export function isOversized(deal: DealTerms, group: Group, schedule: Float64Array): boolean {
  return (schedule.at(-1) as number) > 1e-3 * groupBalance(deal, group);
}

/** In each month, the least principal that the collateral pays at any of the PSA speeds. */
export function surePrincipal(deal: DealTerms, speeds: number[]): Float64Array {
  const pool = compileWaterfall({ settlement: deal.settlement, collateral: deal.collateral }, [], false);
  const flows = project(pool, atSpeeds(deal, 'psa', speeds)).map((projection) => projection.instruments[0].principal);
  return tabulate(pool.months, (k) => Math.min(...flows.map((principal) => principal[k])));
}

/** Each group's scheduled balance after each month, if it has a schedule. */
export function buildSchedules(deal: DealTerms): (Float64Array | undefined)[] {
  const groups = deal.groups ?? [];
  const months = monthsOf(deal.collateral);
  const built = new Map<string, { balances: Float64Array; payments: Float64Array }>();

  function balancesOf(schedule: Schedule, opening: number): Float64Array {
    const { balances, lockoutMonths = 0, after = [] } = schedule;
    if (balances) return tabulate(months, (k) => balances[k] ?? 0);
    const ahead = after.map((name) => build(name).payments);
    let left = opening;
    return surePrincipal(deal, speedsOf(schedule)).map((principal, k) => {
      const free = ahead.reduce((rest, payments) => rest - payments[k], principal);
      if (k >= lockoutMonths) left = Math.max(0, left - Math.max(0, free));
      return left;
    });
  }

  function build(name: string): { balances: Float64Array; payments: Float64Array } {
    const known = built.get(name);
    if (known) return known;
    const group = groups.find((each) => each.name === name) as Group;
    const opening = groupBalance(deal, group);
    const balances = balancesOf(group.schedule as Schedule, opening);
    const made = {
      balances,
      payments: balances.map((balance, k) => Math.max(0, (k ? balances[k - 1] : opening) - balance)),
    };
    built.set(name, made);
    return made;
  }
  return groups.map((group) => group.schedule && build(group.name).balances);
}
