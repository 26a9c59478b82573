// How far each class stands from a loss.

import { LANES } from '../../lanes/trace.ts';
import { range, sum } from '../../numerics/arrays.ts';
import { type Defaults, FASTEST_DEFAULTS } from '../collateral/defaults.ts';
import type { DealTerms, Rule } from '../deal.ts';
import { waterfallOf } from '../structure/instruments.ts';
import { ledgerOf, type Pool } from '../structure/ledger.ts';
import type { Waterfall } from '../structure/months.ts';
import { type Cases, type InstrumentFlows, walkMonths } from '../structure/projection.ts';
import { branchesOf, reachWithin } from '../structure/rules.ts';

/** The loss that a rule places before it first writes a class down. */
function cushion(deal: DealTerms, rule: Rule, name: string, balanceOf: (name: string) => number): number {
  const reach = reachWithin(deal.groups);
  const owed = (branches: Rule[]): number => sum(reach({ sequential: branches }).classes.map(balanceOf));
  function within(inner: Rule): number {
    if (typeof inner === 'string') {
      const group = deal.groups?.find((each) => each.name === inner);
      return group ? within(group.pay) : 0;
    }
    const branches = branchesOf(inner);
    const ways = branches.flatMap((branch, i) => {
      if (!reach(branch).classes.includes(name)) return [];
      if ('sequential' in inner) return owed(branches.slice(0, i)) + within(branch);
      const others = owed(branches.filter((_, j) => j !== i));
      if ('proRata' in inner) return within(branch) * (1 + others / (owed([branch]) || 1));
      if (!('split' in inner)) return within(branch);
      const { pct } = inner.split[i];
      return Math.min(others + within(branch), pct ? (100 * within(branch)) / pct : Number.POSITIVE_INFINITY);
    });
    return Math.min(...ways);
  }
  return within(rule);
}

/** The share of its pool that could be lost before a class is: at settlement, and after each month that it outlasts. */
export function creditSupport({ terms, instruments }: Waterfall, flows: InstrumentFlows[], name: string): number[] {
  const ledger = ledgerOf(terms);
  const { losses, classes } = ledger.payer(name) as Pool;
  const places = new Map(instruments.map((each, i) => [each.name, i]));
  const balanceAt = (month: number, each: string): number =>
    month ? (flows[places.get(each) ?? -1]?.balance[month - 1] ?? 0) : ledger.face(each);
  return range(flows[0].balance.length + 1)
    .filter((month) => balanceAt(month, name) > 0)
    .map(
      (month) =>
        cushion(terms, losses as Rule, name, (each) => balanceAt(month, each)) /
        sum(classes.map((each) => balanceAt(month, each.name))),
    );
}

/** Each pass tries a batch of speeds, and keeps the gap in which the first loss lies. */
const PASSES = 4;

/** The slowest default speed at which a class loses a dollar, in the one case. It is undefined if none does. */
export function firstLoss({ terms, schedules }: Waterfall, cases: Cases, name: string): number | undefined {
  const waterfall = waterfallOf(terms, schedules, []);
  const spread = (values?: number[]): number[] | undefined => values && range(LANES).map(() => values[0]);
  let [low, high] = [0, FASTEST_DEFAULTS[(terms.defaults as Defaults).type]];
  for (let pass = 0; pass < PASSES; pass++) {
    const defaultSpeeds = range(LANES).map((lane) => low + ((high - low) * (lane + 1)) / LANES);
    const lost = new Float64Array(LANES);
    walkMonths(
      waterfall,
      { ...cases, speeds: spread(cases.speeds) as number[], indexLevels: spread(cases.indexLevels), defaultSpeeds },
      ({ account }) => account(name),
      (_, { repaid, closing }, read) => {
        for (let lane = 0; lane < LANES; lane++) lost[lane] += read(repaid, lane) - read(closing, lane);
      },
    );
    const first = lost.findIndex((amount) => amount >= 1);
    if (first < 0) return pass ? high : undefined;
    [low, high] = [defaultSpeeds[first - 1] ?? low, defaultSpeeds[first]];
  }
  return high;
}
