import type { Kernel } from '../../lanes/kernel.ts';
import { normalRows } from '../../lanes/normals.ts';
import { WORD_ROW } from '../../lanes/words.ts';
import { numberOption, type Options } from '../options.ts';
import { faure, generalizedFaure } from './faure.ts';
import { halton, hammersley } from './halton.ts';
import { lattice } from './lattice.ts';
import { niederreiter } from './niederreiter.ts';
import { random } from './random.ts';
import { reordering } from './reordering.ts';
import type { Fill, Sequence, SequenceSetup } from './sequence.ts';
import { sobol } from './sobol.ts';

export const SEQUENCES: Record<string, Sequence> = {
  sobol,
  random,
  halton,
  hammersley,
  faure,
  'generalized-faure': generalizedFaure,
  niederreiter,
  lattice,
  reordering,
};

/** Any sequence may be limited to its first dimensions, and padded with pseudo-random numbers. */
export const PADDING_OPTIONS = { dims: numberOption(1, 2048, true) };

export interface SequencePlan {
  name: string;
  options: Options;
  seed: number;
}

export interface Points {
  cells: number;
  fill: Fill;
}

export function openSequence(
  kernel: Kernel,
  { name, options, seed }: SequencePlan,
  dimensions: number,
  path: Pick<SequenceSetup, 'construction' | 'decay'> = { construction: { kind: 'forward' }, decay: [1] },
): Points {
  // The random generator writes its rows in pairs.
  const cells = kernel.bytes((dimensions + 1) * WORD_ROW);
  const setup = { kernel, out: cells, dimensions, seed, options, ...path };
  const own = Math.min(dimensions, Number(options.dims ?? dimensions));
  const fillOwn = SEQUENCES[name].open({ ...setup, dimensions: own });
  if (own === dimensions) return { cells, fill: fillOwn };
  const pad = random.open(setup);
  return {
    cells,
    fill(replicate, start, points) {
      pad(replicate, start, points);
      fillOwn(replicate, start, points);
    },
  };
}

export interface Normals {
  normals: number;
  draw: Fill;
}

export function openNormals(kernel: Kernel, { cells, fill }: Points, dimensions: number): Normals {
  const normals = kernel.rows(dimensions);
  const invert = kernel.routine(normalRows);
  return {
    normals,
    draw(replicate, start, points) {
      fill(replicate, start, points);
      invert(cells, dimensions, normals);
    },
  };
}
