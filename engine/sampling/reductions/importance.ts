import { dot } from '../../numerics/arrays.ts';
import { chosenInstrument, INSTRUMENT_OPTION } from '../options.ts';
import { peakOf } from '../paths/expansion.ts';
import { dimensionOf } from '../paths/process.ts';
import type { Reduction } from './reduction.ts';

/** Moves the innovations' mean to the peak of payoff × density, and weights each path by the likelihood ratio. */
export const importance: Reduction = {
  label: 'Importance sampling',
  options: { for: INSTRUMENT_OPTION },
  fit: ({ process, options, pilot }) => ({
    shift: peakOf(pilot(), chosenInstrument(options, pilot().names) ?? pilot().lead, dimensionOf(process)),
  }),
  compile({ kernel, innovations, weights, dimension }, { shift }) {
    const [shifts, products] = [kernel.doubles(shift), kernel.rows(1)];
    const halfSquare = dot(shift, shift) / 2;
    return {
      before() {
        kernel.run.multiply(shifts, 1, dimension, innovations, 0, products);
        const row = kernel.view(weights);
        for (const [lane, product] of kernel.view(products).entries()) row[lane] *= Math.exp(-product - halfSquare);
        kernel.run.affine(innovations, dimension, 1, shifts, innovations);
      },
    };
  },
};
