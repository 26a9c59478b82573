// Runs pools over one market's paths. Each starts on few, and gets more until its intervals are narrow enough.

import { Failure } from '../../errors.ts';
import { LANES, type Precision } from '../../lanes/trace.ts';
import { groupedBy, inChunks } from '../../numerics/arrays.ts';
import { canAnchor } from '../../sampling/anchors.ts';
import { type Runtime, runInOrder } from '../../sampling/executor.ts';
import type { Block } from '../../sampling/plan.ts';
import { estimateOf } from '../analytics/expected.ts';
import { BASE_SCENARIO, BUMP, DURATION_SCENARIOS, type Scenario, scenarioKey } from '../analytics/scenarios.ts';
import { ANCHOR_CONTROLS, ANCHOR_POINTS, type Anchors, anchorsOn } from './anchor-pools.ts';
import { POOL_NODES, poolNodes } from './integrand.ts';
import { type PathSettings, type PoolPaths, poolPaths } from './paths.ts';
import { type Family, familyOf, type PassThroughPool, precisionOf, USUAL_MONTHS } from './pool.ts';
import { discounter, POOL_SPREADS, type PoolCash, removeErrors } from './pool-cash.ts';
import { POOLS_AT_ONCE } from './pool-months.ts';

/** The 99% half-widths that a pool is run to. */
export const POOL_TARGETS = { oas: 0.25e-4, duration: 0.02 };
/** A pool's quote is not known to its run, which so leaves this much room for the quote to differ from its spreads. */
const MARGIN = 0.9;
/** A pool that is still wide gets this many times the paths. */
const GROWTH = 4;
const SPARE_ENTRIES = 12_000;
const POOLS_IN_A_PLAN = 4096;

export interface PoolSettings extends PathSettings {
  /** In each replicate: exactly so many, or else at most `mostPoints`. */
  points?: number;
  mostPoints: number;
  /** In price points, in place of the targets. */
  tolerance?: number;
  precision?: Precision;
  /** No durations are wanted. */
  valuesOnly?: boolean;
}

/** A pool, with whatever has been run for it so far. */
export interface PoolEntry {
  pool: PassThroughPool;
  family: Family;
  cash?: PoolCash;
  /** Its paths have stopped growing. */
  settled?: boolean;
}

export interface PoolRunner {
  /** The same terms give the same entry. */
  entry(pool: PassThroughPool): PoolEntry;
  /** Forgets every other, if there are many. */
  keepOnly(entries: PoolEntry[]): void;
  fits(scenario: Scenario): boolean;
  /** Values and durations. `onPass` is called when every pool has had another. */
  settle(entries: PoolEntry[], runtime: Runtime, onPools: (count: number) => void, onPass?: () => void): Promise<void>;
  /** For settled pools: whichever of these scenarios they lack. */
  extend(
    entries: PoolEntry[],
    scenarios: Scenario[],
    runtime: Runtime,
    onPools: (count: number) => void,
  ): Promise<void>;
}

function isNarrow({ nodes, base, changes }: PoolCash, tolerance: number | undefined): boolean {
  const replicates = base.length / POOL_NODES;
  const [down, up] = DURATION_SCENARIOS.map((scenario) => changes.get(scenarioKey(scenario)));
  return POOL_SPREADS.every((spread) => {
    const at = (shift: number): ReturnType<typeof discounter> =>
      discounter(nodes, new Array(replicates + 1).fill(spread + shift));
    const value = at(0);
    const { mean, halfWidth } = estimateOf(value(base));
    if (tolerance !== undefined) return 100 * halfWidth <= tolerance;
    const slope = (mean - at(1e-4)(base)[replicates]) / 1e-4;
    if (halfWidth > MARGIN * POOL_TARGETS.oas * slope) return false;
    if (!down || !up) return true;
    const falls = value(up);
    const durations = value(down).map((gain, r) => (gain - falls[r]) / (2 * BUMP * mean));
    return estimateOf(durations).halfWidth <= MARGIN * POOL_TARGETS.duration;
  });
}

/** One pool's cash in one scenario, from its part's block (blocks.ts), with the anchors' correction. */
function cashFrom(
  numbers: Float64Array,
  replicates: number,
  outputs: number,
  at: { output: number; pools: number; total: number },
  nodes: Float64Array,
): Float64Array {
  const [cash, width] = [new Float64Array(replicates * POOL_NODES), numbers.length / replicates];
  for (let r = 0; r < replicates; r++) {
    const [errors, totals] = [r * width + outputs + at.output, r * width + 2 * outputs + at.total];
    for (let j = 0; j < POOL_NODES; j++) cash[r * POOL_NODES + j] = numbers[totals + j * POOLS_AT_ONCE];
    removeErrors(cash, r * POOL_NODES, nodes, numbers[errors], numbers[errors + at.pools]);
  }
  if (cash.every(Number.isFinite)) return cash;
  throw new Failure('Some paths overflowed, so there is no result. Lower the volatility, or raise the mean reversion.');
}

export function poolRunner(settings: PoolSettings): PoolRunner {
  const { asOf, replicates, mostPoints, tolerance } = settings;
  const known = new Map<string, PoolEntry>();
  const byLength = new Map<number, { paths: PoolPaths; anchors: Anchors }>();
  function pathsOf(months: number): { paths: PoolPaths; anchors: Anchors } {
    if (!byLength.has(months)) {
      const paths = poolPaths(settings, months);
      byLength.set(months, { paths, anchors: anchorsOn(paths, settings.points ? ANCHOR_POINTS.base : mostPoints) });
    }
    return byLength.get(months) as { paths: PoolPaths; anchors: Anchors };
  }
  const fits = (scenario: Scenario): boolean => pathsOf(USUAL_MONTHS).paths.fits(scenario);
  const isStill = [settings.market.rateModel.volatilityPct].flat().every((pct) => !pct);
  const kindOf = ({ family }: PoolEntry): { months: number; adjustable: boolean; precision: Precision } => ({
    months: Math.max(USUAL_MONTHS, family.months),
    adjustable: family.adjustable,
    precision: settings.precision ?? (isStill ? 'double' : precisionOf(family)),
  });

  /** For pools of one kind. If the base is among the scenarios, it comes first and replaces all that they had. */
  async function runPlan(
    entries: PoolEntry[],
    scenarios: Scenario[],
    points: number,
    runtime: Runtime,
    onPools: (count: number) => void,
  ): Promise<void> {
    const { months, precision } = kindOf(entries[0]);
    const { paths, anchors } = pathsOf(months);
    const byFamily = groupedBy(entries, ({ family }) => family);
    // Blocks stay about the same length, whatever the paths.
    const size = Math.max(2, Math.min(POOLS_AT_ONCE, (2 * POOLS_AT_ONCE * LANES) / points));
    const parts = byFamily.flatMap((own, family) => {
      const longestFirst = own.slice().sort((a, b) => b.pool.line.wamMonths - a.pool.line.wamMonths);
      return inChunks(longestFirst, size).map((held) => ({ family, held }));
    });
    const families = byFamily.map(([{ family }]) => family);
    const lines = parts.map(({ family, held }) => ({ family, lines: held.map(({ pool }) => pool.line) }));
    const anchoring = !isStill && points < ANCHOR_POINTS.large && canAnchor(ANCHOR_CONTROLS, replicates, points);
    const anchored = anchoring ? await anchors(scenarios, points, runtime) : undefined;
    const plan = {
      ...paths.plan({ scenarios, spreads: POOL_SPREADS, families, parts: lines, precision }, true),
      anchored,
    };
    const [{ outputs }, nodesOf] = [plan.integrand, families.map(poolNodes)];
    const blocks = parts.map(
      (_, part): Block => ({ task: 'part', part, replicates, replicate: 0, start: 0, count: points, points }),
    );
    await runInOrder(runtime, plan, blocks, ({ part }, { numbers }) => {
      const { family, held } = parts[part as number];
      for (const [p, entry] of held.entries()) {
        for (const [s, scenario] of scenarios.entries()) {
          const at = {
            output: (s * outputs) / scenarios.length + p,
            pools: outputs / scenarios.length / POOL_SPREADS.length,
            total: s * POOL_NODES * POOLS_AT_ONCE + p,
          };
          const cash = cashFrom(numbers, replicates, outputs, at, nodesOf[family]);
          if (scenario === BASE_SCENARIO)
            entry.cash = { nodes: nodesOf[family], points, base: cash, changes: new Map() };
          else {
            const { base, changes } = entry.cash as PoolCash;
            for (let i = 0; i < cash.length; i++) cash[i] -= base[i];
            changes.set(scenarioKey(scenario), new Float32Array(cash));
          }
        }
      }
      onPools(held.length);
    });
  }

  async function run(
    entries: PoolEntry[],
    scenarios: Scenario[],
    points: number,
    runtime: Runtime,
    onPools: (count: number) => void,
  ): Promise<void> {
    for (const alike of groupedBy(entries, kindOf))
      for (const some of inChunks(alike, POOLS_IN_A_PLAN)) await runPlan(some, scenarios, points, runtime, onPools);
  }

  return {
    fits,
    entry(pool) {
      const key = JSON.stringify(pool);
      if (!known.has(key)) known.set(key, { pool, family: familyOf(pool, asOf) });
      return known.get(key) as PoolEntry;
    },
    keepOnly(entries) {
      if (known.size < entries.length + SPARE_ENTRIES) return;
      const kept = new Set(entries);
      for (const [key, entry] of known) if (!kept.has(entry)) known.delete(key);
    },
    async settle(entries, runtime, onPools, onPass) {
      const scenarios = [BASE_SCENARIO, ...(settings.valuesOnly ? [] : DURATION_SCENARIOS.filter(fits))];
      const last = settings.points ?? mostPoints;
      let wide = [...new Set(entries)].filter(({ settled }) => !settled);
      for (
        let points = settings.points ?? Math.min(LANES, last), first = true;
        wide.length;
        points = Math.min(last, GROWTH * points), first = false
      ) {
        await run(wide, scenarios, points, runtime, first ? onPools : () => onPools(0));
        for (const entry of wide) entry.settled = points === last || isNarrow(entry.cash as PoolCash, tolerance);
        wide = wide.filter(({ settled }) => !settled);
        onPass?.();
      }
    },
    async extend(entries, scenarios, runtime, onPools) {
      const fitted = groupedBy(scenarios.filter(fits), scenarioKey).map(([first]) => first);
      const keys = fitted.map(scenarioKey);
      const lacking = ({ cash }: PoolEntry): number[] =>
        keys.flatMap((key, s) => (cash?.changes.has(key) || key === scenarioKey(BASE_SCENARIO) ? [] : s));
      for (const alike of groupedBy([...new Set(entries)], (entry) => [entry.cash?.points, lacking(entry)])) {
        const wanted = lacking(alike[0]).map((s) => fitted[s]);
        if (wanted.length) await run(alike, wanted, (alike[0].cash as PoolCash).points, runtime, onPools);
      }
    },
  };
}
