import { LANES } from '../../lanes/trace.ts';
import { WORD_ROW } from '../../lanes/words.ts';
import { dot, unitVectors } from '../../numerics/arrays.ts';
import { chosenInstrument, INSTRUMENT_OPTION } from '../options.ts';
import { bridgeBasis, eigenDirections, gradients, hessians, only } from '../paths/expansion.ts';
import { compilePartial } from '../paths/plan.ts';
import { dimensionOf } from '../paths/process.ts';
import { randomWord, reverseBits } from '../sequences/sequence.ts';
import { openNormals } from '../sequences/sequences.ts';
import type { Reduction } from './reduction.ts';

/** The top six bits of a cell: 64 strata. */
const STRATUM = 0xfc000000;
/** Below those that any sequence draws. */
const STREAM = -2;

/**
 * Spreads the paths evenly along one direction: the payoff's gradient, or, once importance sampling has removed the
 * linear part, the leading eigenvector of the log payoff's Hessian.
 */
export const stratified: Reduction = {
  label: 'Stratification',
  summary: 'Spreads pseudo-random paths evenly along one direction.',
  options: { for: INSTRUMENT_OPTION },
  fit({ process, options, pilot, shift }) {
    const evaluate = only(pilot(), chosenInstrument(options, pilot().names) ?? pilot().lead, shift !== undefined);
    const axes = unitVectors(dimensionOf(process));
    const basis = bridgeBasis(process);
    const [direction] = shift
      ? eigenDirections(hessians(evaluate, shift, basis)[0], basis)
      : gradients(evaluate, new Float64Array(axes.length), axes);
    const length = Math.sqrt(dot(direction, direction));
    return { direction: length > 1e-100 ? direction.map((entry) => entry / length) : axes[0] };
  },
  compile({ kernel, innovations, dimension, plan }, { direction }) {
    const { seed } = plan.sequence;
    const cells = kernel.bytes(WORD_ROW);
    const fill = (replicate: number, start: number): void => {
      const shift = randomWord(seed, replicate, STREAM, -1);
      for (let lane = 0; lane < LANES; lane++) {
        const within = randomWord(seed, replicate, STREAM, start + lane);
        kernel.u32[cells / 4 + lane] = ((reverseBits(start + lane) ^ shift) & STRATUM) | (within & ~STRATUM);
      }
    };
    const { normals, draw } = openNormals(kernel, { cells, fill }, 1);
    const replace = compilePartial(kernel, direction, dimension, normals, innovations);
    return {
      drawn(replicate, start) {
        draw(replicate, start, 0);
        replace();
      },
    };
  },
};
