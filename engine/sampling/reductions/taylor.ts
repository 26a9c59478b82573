import { InputError } from '../../errors.ts';
import { addDot, multiplier, productAdder, shiftRows } from '../../lanes/linear.ts';
import { concatenate, range, sum, tabulate, unitVectors } from '../../numerics/arrays.ts';
import { numberOption } from '../options.ts';
import { bridgeBasis, gradients, hessians } from '../paths/expansion.ts';
import { dimensionOf } from '../paths/process.ts';
import type { Reduction } from './reduction.ts';

const MOST_ENTRIES = 4e6;

/**
 * Morokoff's section 5.2: subtracts each payoff's second-order expansion about the mean path, whose mean is known.
 * The gradient is in every direction, and the Hessian in the span of the first bridge columns: 40, unless told.
 */
export const taylor: Reduction = {
  label: 'Taylor control variate',
  summary: 'Subtracts a quadratic whose mean is known. For smooth payoffs.',
  subtracts: true,
  options: { components: numberOption(1, 480, true) },
  fit({ subject, process, options, pilot }) {
    const origin = new Float64Array(dimensionOf(process));
    const basis = bridgeBasis(process, options.components ? Number(options.components) : undefined);
    if (subject.instruments.length * basis.length ** 2 > MOST_ENTRIES) {
      throw new InputError(
        `method: taylor's Hessians for ${subject.instruments.length} instruments would not fit in memory. Use fewer @components.`,
      );
    }
    const inValue = (entries: Float64Array, o: number, share: number): Float64Array =>
      entries.map((entry) => (-share * entry * subject.instruments[o].face) / 100);
    const bends = hessians(pilot().evaluate, origin, basis).map((matrix, o) => inValue(concatenate(matrix), o, 0.5));
    return {
      basis: concatenate(basis),
      slopes: concatenate(
        gradients(pilot().evaluate, origin, unitVectors(origin.length)).map((slope, o) => inValue(slope, o, 1)),
      ),
      bends: concatenate(bends),
      means: tabulate(bends.length, (o) => -sum(range(basis.length).map((i) => bends[o][i * (basis.length + 1)]))),
    };
  },
  compile({ kernel, innovations, integrand, dimension }, data) {
    const [size, count] = [data.basis.length / dimension, data.means.length];
    const [project, addSlopes] = [multiplier(kernel, data.basis, size), productAdder(kernel, data.slopes, count)];
    const bends = range(count).map((o) =>
      multiplier(kernel, data.bends.subarray(o * size ** 2, (o + 1) * size ** 2), size),
    );
    const [coordinates, bent, means] = [kernel.rows(size), kernel.rows(size), kernel.table(data.means)];
    const [addSquare, addMeans] = [kernel.routine(addDot), kernel.routine(shiftRows)];
    const { values } = integrand;
    return {
      after() {
        project(innovations, coordinates);
        for (const [o, bend] of bends.entries()) {
          bend(coordinates, bent);
          addSquare(coordinates, bent, size, values + o * kernel.row);
        }
        addSlopes(innovations, values);
        addMeans(means, count, values);
      },
    };
  },
};
