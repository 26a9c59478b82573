import { multiplier, shiftRows } from '../../lanes/linear.ts';
import { dot } from '../../numerics/arrays.ts';
import { chosenInstrument, INSTRUMENT_OPTION } from '../options.ts';
import { peakOf } from '../paths/expansion.ts';
import { dimensionOf } from '../paths/process.ts';
import type { Reduction } from './reduction.ts';

/** Moves the innovations' mean to the peak of payoff × density, and weights each path by the likelihood ratio. */
export const importance: Reduction = {
  label: 'Importance sampling',
  summary: 'Draws more of the paths that carry most of the value.',
  options: { for: INSTRUMENT_OPTION },
  fit: ({ process, options, pilot }) => ({
    shift: peakOf(pilot(), chosenInstrument(options, pilot().names) ?? pilot().lead, dimensionOf(process)),
  }),
  compile({ kernel, innovations, weights, dimension }, { shift }) {
    const [shifts, products] = [kernel.table(shift), kernel.rows(1)];
    const [project, move] = [multiplier(kernel, shift, 1), kernel.routine(shiftRows)];
    const halfSquare = dot(shift, shift) / 2;
    return {
      before() {
        project(innovations, products);
        const row = kernel.view(weights);
        for (const [lane, product] of kernel.view(products).entries()) row[lane] *= Math.exp(-product - halfSquare);
        move(shifts, dimension, innovations);
      },
    };
  },
};
