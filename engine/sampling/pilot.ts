import { Kernel, type NumberArray, withKernel } from '../lanes/kernel.ts';
import { LANES } from '../lanes/trace.ts';
import { mean, range, tabulate } from '../numerics/arrays.ts';
import { anovaSums, readAnova } from './anova.ts';
import type { Subject } from './integrand.ts';
import type { Pilot } from './paths/pilot.ts';
import { dimensionOf } from './paths/process.ts';
import type { Plan } from './plan.ts';
import { openNormals, openSequence } from './sequences/sequences.ts';

/** Replicates of a run count up from zero, so this one's points are never among them. */
export const PILOT_REPLICATE = -1;
const ANOVA_POINTS = 128;

function laneOf(rows: NumberArray, lane: number): Float64Array {
  return tabulate(rows.length / LANES, (i) => rows[i * LANES + lane]);
}

function quasiNormals(seed: number, count: number, dimension: number): Float64Array[] {
  return withKernel('double', (kernel) => {
    const { normals, draw } = openNormals(
      kernel,
      openSequence(kernel, { name: 'sobol', options: {}, seed }, dimension),
      dimension,
    );
    return range(count).map((i) => {
      if (i % LANES === 0) draw(PILOT_REPLICATE, i, count);
      return laneOf(kernel.view(normals, dimension), i % LANES);
    });
  });
}

function openPilot(kernel: Kernel, subject: Subject, seed: number): Pilot {
  const dimension = dimensionOf(subject.integrand.process);
  const count = subject.instruments.length;
  const innovations = kernel.rows(dimension);
  const integrand = subject.compile({ kernel, innovations, weights: kernel.rows(1) }, subject.integrand as never);
  const rows = kernel.view(innovations, dimension);
  return {
    names: subject.instruments.map(({ name }) => name),
    lead: subject.lead,
    evaluate(points) {
      const values: Float64Array[] = [];
      let filled = 0;
      const flush = (): void => {
        integrand.paths();
        integrand.payoffs();
        for (const lane of range(filled))
          values.push(
            laneOf(kernel.view(integrand.values, count), lane).map(
              (value, i) => (100 * value) / subject.instruments[i].face,
            ),
          );
        filled = 0;
      };
      for (const point of points) {
        for (let i = 0; i < dimension; i++) rows[i * LANES + filled] = point[i];
        if (++filled === LANES) flush();
      }
      if (filled) flush();
      return values;
    },
    normals: (paths, size) => quasiNormals(seed, paths, size),
    unexplained(construction, cuts) {
      const plan: Plan = {
        integrand: subject.integrand,
        precision: 'double',
        construction,
        sequence: { name: 'sobol', options: {}, seed },
        reductions: [],
      };
      const sums = anovaSums(subject.compile, plan, {
        task: 'anova',
        cuts,
        replicate: PILOT_REPLICATE,
        start: 0,
        count: ANOVA_POINTS,
        points: ANOVA_POINTS,
      });
      const shares = range(count).map((output) => readAnova(sums, subject.integrand.outputs, output).unexplained);
      return shares[0].map((_, s) => mean(shares.map((each) => each[s])));
    },
  };
}

/** The pilot is set up only if `work` asks for it. Its values are prices, so that instruments count alike. */
export function withPilot<T>(subject: Subject, seed: number, work: (pilot: () => Pilot) => T): T {
  let kernel: Kernel | undefined;
  let pilot: Pilot | undefined;
  try {
    return work(() => {
      kernel ??= Kernel.acquire('double');
      pilot ??= openPilot(kernel, subject, seed);
      return pilot;
    });
  } finally {
    kernel?.release();
  }
}
