// Pools and TBAs, over one market's paths.

import { paymentTime, splitDate } from '../../../../engine/market/dates.ts';
import { unfittedWarnings } from '../../../../engine/mortgage/analytics/bumps.ts';
import { type Market, marketOf } from '../../../../engine/mortgage/analytics/market.ts';
import { BASE_SCENARIO, type Scenario, scenarioKey } from '../../../../engine/mortgage/analytics/scenarios.ts';
import type { DealTerms } from '../../../../engine/mortgage/deal.ts';
import type { PassThroughPool } from '../../../../engine/mortgage/pools/pool.ts';
import { discounter, expectedCash, type PoolCash } from '../../../../engine/mortgage/pools/pool-cash.ts';
import { projectPools } from '../../../../engine/mortgage/pools/projection.ts';
import { type PoolEntry, type PoolRunner, poolRunner } from '../../../../engine/mortgage/pools/run.ts';
import { dot, inChunks, tabulate } from '../../../../engine/numerics/arrays.ts';
import { recent } from '../../../../engine/numerics/recent.ts';
import { breathe } from '../../../../engine/sampling/executor.ts';
import { BASE_METHOD, methodName, parseMethod } from '../../../../engine/sampling/method.ts';
import { DEFAULTS, mostPoints, pointsFor } from '../../../../engine/sampling/settings.ts';
import { curveWarnings, historyWarning, lacksHistory, loanModelWarnings } from '../../../deal/warnings.ts';
import { money } from '../../../report/format.ts';
import { hashOf } from '../../../report/hash.ts';
import type { Context } from '../../job.ts';
import { MAX_PATHS } from '../book-request.ts';
import { curveIn, type Ran, type SecurityRun, type Statics, staticsOf, type Valuing } from './run.ts';

/** A market's runner, which one job uses at a time, and each pool's projections in that market. */
interface Kept {
  runner: PoolRunner;
  market: Market;
  turn: Promise<unknown>;
  projected: WeakMap<PoolEntry, Projection>;
}

interface Projection {
  statics?: Statics;
  /** By scenario. */
  lives: Map<string, number>;
}

const MARKETS_KEPT = 3;
const PROJECTED_AT_ONCE = 1024;

export function marketFor({ market, moved }: Valuing): Market {
  const own = marketOf(market as DealTerms);
  const curve = curveIn(own.curve, moved);
  return { ...own, curve, base: curve };
}

function opened(valuing: Valuing): Kept {
  const { asOf, settings, orSpread, valuesOnly } = valuing;
  const { replicates = DEFAULTS.replicates, seed = DEFAULTS.seed, paths, maxPaths = MAX_PATHS, precision } = settings;
  const [market, method] = [marketFor(valuing), { ...parseMethod(settings.method ?? BASE_METHOD), reductions: [] }];
  const runner = poolRunner({
    market,
    asOf,
    method,
    seed,
    replicates,
    precision,
    valuesOnly,
    points: paths === undefined ? undefined : pointsFor(paths, replicates, method),
    mostPoints: mostPoints(maxPaths, replicates, method),
    tolerance: orSpread ? undefined : settings.tolerance,
  });
  return { runner, market, turn: Promise.resolve(), projected: new WeakMap() };
}

/** Runs for values alone are of markets that are passed through, and would only push out those worth keeping. */
function keptFor(valuing: Valuing, { kept }: Context<never>): Kept {
  if (!kept || valuing.valuesOnly) return opened(valuing);
  const slot = kept('pools', () => ({ run: recent<Kept>(MARKETS_KEPT) }));
  const { asOf, market, moved, settings, orSpread } = valuing;
  return (slot.run as ReturnType<typeof recent<Kept>>)(hashOf([asOf, market, moved, settings, orSpread]), () =>
    opened(valuing),
  );
}

/** The share of these pools that have not been run in this market. */
export function shareUnrun(pools: PassThroughPool[], valuing: Valuing, context: Context<never>): number {
  const { runner } = keptFor(valuing, context);
  return pools.filter((pool) => !runner.entry(pool).settled).length / pools.length;
}

export function paymentTimes({ settlement, delayDays, line }: PassThroughPool): Float64Array {
  const time = paymentTime(settlement, delayDays);
  return tabulate(line.wamMonths, (k) => time(k + 1));
}

function termsOf({ line, settlement }: PassThroughPool): SecurityRun['terms'] {
  return { name: 'The pool', face: 1, accrued: ((line.netCouponPct / 1200) * (splitDate(settlement).day - 1)) / 30 };
}

async function project(
  { market, projected }: Kept,
  entries: PoolEntry[],
  valuing: Valuing,
  { signal }: Context<never>,
): Promise<void> {
  const scenarios = [BASE_SCENARIO, ...valuing.lives];
  const keys = scenarios.map(scenarioKey);
  const cases = scenarios.map((each) => ({
    prepayment: market.prepayment,
    speeds: [1],
    curve: curveIn(market.curve, each),
    base: market.curve,
  }));
  const lacking = [...new Set(entries)].filter((entry) => !keys.every((key) => projected.get(entry)?.lives.has(key)));
  for (const some of inChunks(lacking, PROJECTED_AT_ONCE)) {
    const pools = some.map(({ pool }) => pool);
    const times = pools.map(paymentTimes);
    projectPools(pools, valuing.asOf, cases, (p, s, { principal, interest }) => {
      const own: Projection = projected.get(some[p]) ?? { lives: new Map() };
      const averageLife = dot(principal, times[p]);
      projected.set(some[p], own);
      own.lives.set(keys[s], averageLife);
      if (s) return;
      const cash = principal.map((paid, k) => paid + interest[k]);
      own.statics = staticsOf({ ...termsOf(pools[p]), cash, times: times[p], averageLife, curve: market.curve });
    });
    await breathe(signal);
  }
}

function runOf(entry: PoolEntry, { projected }: Kept, replicates: number): SecurityRun {
  const [cash, own] = [entry.cash as PoolCash, projected.get(entry)];
  return {
    terms: termsOf(entry.pool),
    expected: expectedCash(cash),
    statics: own?.statics,
    paths: cash.points * replicates,
    lifeIn: (scenario) => own?.lives.get(scenarioKey(scenario)),
    changesAt(oas) {
      const value = discounter(cash.nodes, oas);
      return (scenario) => {
        const change = cash.changes.get(scenarioKey(scenario));
        return change ? value(change) : oas.map(() => Number.NaN);
      };
    },
  };
}

function warningsOf(pools: PassThroughPool[], { asOf, market, settings }: Valuing): string[] {
  const lines = pools.map(({ line }) => line);
  const longest = lines.reduce((a, b) => (b.wamMonths > a.wamMonths ? b : a));
  const whole = {
    ...market,
    settlement: asOf,
    collateral: [longest, ...lines.filter((line) => line.adjustable ?? line.interestOnlyMonths).slice(0, 1)],
  };
  const untold = lines.filter((line) => lacksHistory(market, line)).length;
  return [
    ...curveWarnings(whole, 'book'),
    ...loanModelWarnings(whole),
    ...(untold ? [historyWarning(market, untold === 1 ? 'One pool is' : `${money(untold)} pools are`)] : []),
    ...(parseMethod(settings.method ?? BASE_METHOD).reductions.length
      ? ["Pools take the method's sequence and construction, with anchor pools in place of its reductions."]
      : []),
  ];
}

export async function runPools(pools: PassThroughPool[], valuing: Valuing, context: Context<never>): Promise<Ran> {
  const kept = keptFor(valuing, context);
  const { runner } = kept;
  const { replicates = DEFAULTS.replicates, method = BASE_METHOD } = valuing.settings;
  async function work(): Promise<SecurityRun[]> {
    const entries = pools.map(runner.entry);
    runner.keepOnly(entries);
    // Settling runs three markets, and extending the rest.
    const [first, rest] = [3, Math.max(0, valuing.scenarios.length - 2)];
    let done = 0;
    const counting = (weight: number) => (count: number) => {
      done += count * weight;
      context.progress(Math.min(1, done / (entries.length * (first + rest))), `${money(entries.length)} pools`);
    };
    await runner.settle(entries, context, counting(first));
    await runner.extend(entries, valuing.scenarios, context, counting(rest));
    if (!valuing.valuesOnly) await project(kept, entries, valuing, context);
    return entries.map((entry) => runOf(entry, kept, replicates));
  }
  const runs = kept.turn.then(work);
  kept.turn = runs.catch(() => {});
  const unfitted = (each: Scenario): string[] => (runner.fits(each) ? [] : [each.name]);
  return {
    runs: await runs,
    method: `${methodName({ ...parseMethod(method), reductions: [] })} with anchor pools`,
    warnings: [...warningsOf(pools, valuing), ...unfittedWarnings(valuing.scenarios.flatMap(unfitted))],
  };
}
