import { LANES, ROW, withKernel } from '../../lanes/kernel.ts';
import { range } from '../../numerics/arrays.ts';
import { type ConstructionPlan, compileConstruction, normalsNeeded } from '../../sampling/paths/plan.ts';
import { dimensionOf } from '../../sampling/paths/process.ts';
import { openNormals, openSequence, type SequencePlan } from '../../sampling/sequences/sequences.ts';
import type { Curve } from '../curve.ts';
import { MONTH, type RatesPlan } from './model.ts';
import { allocateRateRows, compileRates } from './rows.ts';

/** By step from 0, as decimals. */
export interface RatePath {
  index: number[];
  tenYear: number[];
  /** To the step's time along this path. Its mean over paths is the curve's discount factor. */
  discount: number[];
}

/** The rates on the first `count` paths of the first replicate. */
export function ratePaths(
  rates: RatesPlan,
  curve: Curve,
  sequence: SequencePlan,
  construction: ConstructionPlan,
  count: number,
): RatePath[] {
  const { process } = rates.paths;
  return withKernel((kernel) => {
    const size = normalsNeeded(construction, dimensionOf(process));
    const { normals, draw } = openNormals(
      kernel,
      openSequence(kernel, sequence, size, { construction, decay: process.decay }),
      size,
    );
    const { innovations, run } = compileConstruction(kernel, construction, dimensionOf(process), normals);
    const rows = allocateRateRows(kernel, rates.paths);
    const makeRates = compileRates(kernel, rates.paths, innovations, rows, ['index', 'tenYear']);
    const steps = range(process.steps + 1);
    const scales = steps.map((k) => Math.exp(curve(k * MONTH) + rates.logScales[k]));
    return range(count).map((path) => {
      if (path % LANES === 0) {
        draw(0, path, 2 ** Math.ceil(Math.log2(count)));
        run();
        makeRates();
      }
      const read = (address: number, k: number): number => kernel.f64[(address + k * ROW) / 8 + (path % LANES)];
      const [index, tenYear] = (['index', 'tenYear'] as const).map((name) =>
        steps.map((k) => rates.signals[name].scale[k] * read(rows[name], k) + rates.signals[name].shift[k]),
      );
      return { index, tenYear, discount: steps.map((k) => scales[k] * read(rows.discount, k)) };
    });
  });
}
