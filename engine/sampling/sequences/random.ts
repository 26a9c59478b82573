import type { Sequence } from './sequence.ts';

export const random: Sequence = {
  label: 'Pseudo-random',
  extensible: true,
  open:
    ({ kernel, out, dimensions, seed }) =>
    (replicate, start) =>
      kernel.run.randomPoints(seed, replicate, start, dimensions, out),
};
