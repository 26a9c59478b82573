import { mean, range, tabulate } from '../../numerics/arrays.ts';
import { type Estimate, estimate } from '../../numerics/estimate.ts';
import type { Runtime } from '../../sampling/executor.ts';
import { parseMethod } from '../../sampling/method.ts';
import { sampleOutputs } from '../../sampling/samples.ts';
import type { Simulation } from '../../sampling/simulation.ts';
import type { Structure } from '../structure/structure.ts';
import type { Holding } from './deal-plan.ts';
import { fitMarket, type Market } from './market.ts';
import { cleanPrice, dealSubject } from './subject.ts';

export const PERCENTILES = [1, 5, 25, 50, 75, 95, 99];
/** Expected shortfall is the mean of this share of the paths, the lowest. */
const SHORTFALL_SHARE = 0.05;
const BINS = 32;
const PATHS = 4096;

export interface Distribution {
  mean: Estimate;
  standardDeviation: number;
  percentiles: Estimate[];
  shortfall: Estimate;
  histogram: { centres: number[]; shares: number[] };
}

function percentile(sorted: Float64Array, pct: number): number {
  const place = Math.min(sorted.length - 1, Math.max(0, (sorted.length * pct) / 100 - 0.5));
  const below = Math.floor(place);
  return sorted[below] + (place - below) * ((sorted[below + 1] ?? sorted[below]) - sorted[below]);
}

function lowerMean(sorted: Float64Array): number {
  return mean(sorted.subarray(0, Math.max(1, Math.round(SHORTFALL_SHARE * sorted.length))));
}

function histogram(sorted: Float64Array): Distribution['histogram'] {
  const [low, high] = [sorted[0], sorted[sorted.length - 1]];
  if (high - low <= 1e-9 * Math.abs(high)) return { centres: [low], shares: [1] };
  const width = (high - low) / BINS;
  const shares = range(BINS).map(() => 0);
  for (const value of sorted) shares[Math.min(BINS - 1, Math.floor((value - low) / width))] += 1 / sorted.length;
  return { centres: range(BINS).map((bin) => low + (bin + 0.5) * width), shares };
}

/** Figures come from all the paths together, and their errors from how the replicates differ. */
function distributionOf(replicates: Float64Array[]): Distribution {
  const size = replicates[0].length;
  const all = tabulate(replicates.length * size, (i) => replicates[Math.floor(i / size)][i % size]).sort();
  const each = replicates.map((values) => values.slice().sort());
  const figure = (of: (sorted: Float64Array) => number): Estimate => ({ ...estimate(each.map(of)), mean: of(all) });
  const centre = mean(all);
  return {
    mean: figure(mean),
    standardDeviation: Math.sqrt(mean(all.map((value) => (value - centre) ** 2))),
    percentiles: PERCENTILES.map((pct) => figure((sorted) => percentile(sorted, pct))),
    shortfall: figure(lowerMean),
    histogram: histogram(all),
  };
}

/** For each holding, how its clean price and its average life vary over the paths, sampled as in the given run. */
export async function pathDistributions(
  { structure, market, holdings }: { structure: Structure; market: Market; holdings: Holding[] },
  { method, seed, replicates, paths, precision }: Simulation,
  runtime: Runtime,
): Promise<{ price: Distribution; life: Distribution }[]> {
  const subject = dealSubject(structure, market.curve, [fitMarket(structure, market)], holdings, 'lives');
  const points = 2 ** Math.round(Math.log2(Math.min(2 * paths, PATHS) / replicates));
  const samples = await sampleOutputs(subject, parseMethod(method), { seed, replicates, points, precision }, runtime);
  return subject.instruments.map((terms, h) => ({
    price: distributionOf(samples[h].map((values) => values.map((value) => cleanPrice(terms, value)))),
    life: distributionOf(samples[holdings.length + h]),
  }));
}
