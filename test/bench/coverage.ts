// How often the 99% intervals hold the truth, for each kind of figure, over 200 seeds with the stopping rule on.

import { join } from 'node:path';
import { EXAMPLES } from '../../app/examples/examples.ts';
import { nodeThreads } from '../../app/executors/node/threads.ts';
import { runJob } from '../../app/jobs/jobs.ts';
import { range } from '../../engine/numerics/arrays.ts';
import { ROOT } from '../support/tools.ts';
import { figure, show } from './measure.ts';

const SEEDS = 200;
const KINDS = {
  Price: (each) => each.modelPrice ?? [],
  OAS: (each) => each.oasBp,
  'Option cost': (each) => each.optionCostBp,
  Duration: (each) => each.effectiveDuration,
  Convexity: (each) => each.effectiveConvexity,
  'Key rates': (each) => Object.values(each.keyRateDurations),
  Shifts: (each) => each.shiftedPrices,
};
/** Each has priced and unpriced classes. The second takes the coarse control for its prices too. */
const CASES = {
  'four-class': { classes: ['A', 'D', 'collateral-io'], prices: { A: 101, 'collateral-io': 28 } },
  'pac-floater': { classes: ['PI', 'Z'], prices: { PI: 14 } },
};

export async function coverage() {
  const executor = nodeThreads(2, join(ROOT, 'dist/node/block-thread.js'));
  for (const [name, request] of Object.entries(CASES)) {
    const risk = async (settings) =>
      (
        await runJob(
          'risk',
          { deal: EXAMPLES[name], ...request, distributions: [], ...settings },
          { executor, signal: new AbortController().signal, progress() {} },
        )
      ).instruments;
    // The truth comes from another seed and no controls, so that a bias in those would show.
    const method = 'sobol:weighted-partial-pca';
    const truth = await risk({ method, paths: 2 ** 18, seed: 0 });
    const centres = await risk({ method, tolerance: 1e-9, maxPaths: 2 ** 22, seed: 0, shifts: [] });
    const hits = Object.fromEntries(Object.keys(KINDS).map((kind) => [kind, []]));
    for (const seed of range(SEEDS)) {
      for (const [i, own] of (await risk({ seed: seed + 1 })).entries()) {
        for (const [kind, read] of Object.entries(KINDS)) {
          const best = ['Price', 'OAS', 'Option cost'].includes(kind) ? centres[i] : truth[i];
          const [found, wanted, bars] = [own, best, { ...own.halfWidths, modelPrice: own.halfWidth }].map((each) =>
            [read(each)].flat(),
          );
          // A figure that was given, or an unpriced class's base price, is left out.
          for (const [j, bar] of bars.entries())
            if (bar && !(kind === 'Shifts' && j === 4)) hits[kind].push(Math.abs(found[j] - wanted[j]) <= bar);
        }
      }
    }
    for (const [kind, held] of Object.entries(hits))
      show(`${kind} on ${name}, of ${figure(held.length)}`, (100 * held.filter(Boolean).length) / held.length, '%', {
        atLeast: 97,
      });
  }
  await executor.close();
}
