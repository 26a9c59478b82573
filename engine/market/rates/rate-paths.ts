import { withKernel } from '../../lanes/kernel.ts';
import { LANES } from '../../lanes/trace.ts';
import { range } from '../../numerics/arrays.ts';
import { type ConstructionPlan, compileConstruction, normalsNeeded } from '../../sampling/paths/plan.ts';
import { dimensionOf } from '../../sampling/paths/process.ts';
import { openNormals, openSequence, type SequencePlan } from '../../sampling/sequences/sequences.ts';
import type { Curve } from '../curve.ts';
import { MONTH, type RatesPlan } from './model.ts';
import { compileRates } from './rows.ts';
import type { Signal, SignalName } from './signals.ts';

/** By step from 0, as decimals. */
export interface RatePath {
  index: number[];
  tenYear: number[];
  /** To the step's time along this path. Its mean over paths is the curve's discount factor. */
  discount: number[];
}

export const EXPORTED_RATES: SignalName[] = ['index', 'tenYear'];

/** The rates on the first `count` paths of the first replicate. The plan must have been asked for those. */
export function ratePaths(
  rates: RatesPlan,
  curve: Curve,
  sequence: SequencePlan,
  construction: ConstructionPlan,
  count: number,
): RatePath[] {
  const { process } = rates.paths;
  return withKernel('double', (kernel) => {
    const size = normalsNeeded(construction, dimensionOf(process));
    const { normals, draw } = openNormals(
      kernel,
      openSequence(kernel, sequence, size, { construction, decay: process.decay }),
      size,
    );
    const { innovations, run } = compileConstruction(kernel, construction, dimensionOf(process), normals);
    const rows = compileRates(kernel, rates, innovations);
    const makeRates = rows.prepare(rates.paths);
    const steps = range(process.steps + 1);
    const scales = steps.map((k) => Math.exp(curve(k * MONTH) + rates.logScales[k]));
    return range(count).map((path) => {
      if (path % LANES === 0) {
        draw(0, path, 2 ** Math.ceil(Math.log2(count)));
        run();
        makeRates();
      }
      const read = (name: SignalName | 'discount', k: number): number =>
        kernel.f64[rows.at(name, k) / 8 + (path % LANES)];
      const [index, tenYear] = EXPORTED_RATES.map((name) => {
        const { scale, shift } = rates.signals[name] as Signal;
        return steps.map((k) => scale[k] * read(name, k) + shift[k]);
      });
      return { index, tenYear, discount: steps.map((k) => scales[k] * read('discount', k)) };
    });
  });
}
