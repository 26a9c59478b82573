// How often the 99% intervals hold the truth, over 200 seeds with the stopping rule on.

import { join } from 'node:path';
import { EXAMPLES } from '../../app/examples/examples.ts';
import { nodeThreads } from '../../app/executors/node/threads.ts';
import { runJob } from '../../app/jobs/jobs.ts';
import { range } from '../../engine/numerics/arrays.ts';
import { ROOT } from '../support/tools.ts';
import { figure, note, show } from './measure.ts';

const SEEDS = 200;

export async function coverage() {
  const executor = nodeThreads(2, join(ROOT, 'dist/node/block-thread.js'));
  const value = async (request) =>
    (await runJob('value', request, { executor, signal: new AbortController().signal, progress() {} })).instruments;
  for (const name of ['four-class', 'pac-floater']) {
    // The truth comes from another seed and no control variates, so that a bias in those would show.
    const truth = await value({ deal: EXAMPLES[name], method: 'sobol:weighted-partial-pca', paths: 2 ** 24, seed: 0 });
    const hits = truth.map(() => 0);
    for (const seed of range(SEEDS)) {
      for (const [i, { price, halfWidth }] of (await value({ deal: EXAMPLES[name], seed: seed + 1 })).entries())
        hits[i] += Number(Math.abs(price - truth[i].price) <= halfWidth);
    }
    show(`Coverage on ${name}`, (100 * hits.reduce((a, b) => a + b)) / (SEEDS * hits.length), '%', { atLeast: 97 });
    note('By instrument', hits.map((count, i) => `${truth[i].name} ${figure((100 * count) / SEEDS)}`).join(', '));
  }
  await executor.close();
}
