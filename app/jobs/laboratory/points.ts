import * as z from 'zod';
import { InputError } from '../../../engine/errors.ts';
import { isPowerOfTwo } from '../../../engine/numerics/arrays.ts';
import { parsePart, partName } from '../../../engine/sampling/method.ts';
import { OPENING } from '../../../engine/sampling/sequences/sequence.ts';
import { PADDING_OPTIONS, SEQUENCES } from '../../../engine/sampling/sequences/sequences.ts';
import { DEFAULTS } from '../../../engine/sampling/settings.ts';
import { coordinatesOf, randomDiscrepancy, starDiscrepancy } from '../../../engine/sampling/studies/discrepancy.ts';
import { settingsShape } from '../../deal/schema.ts';
import { between, record } from '../../issues.ts';
import { short } from '../../report/format.ts';
import { chart, facts, table } from '../../report/model.ts';
import type { Job, Warned } from '../job.ts';
import { SEED_FLAG } from '../simulation.ts';

export interface PointsRequest {
  sequence?: string;
  /** Two of them, counted from 1. */
  coordinates?: number[];
  /** Of the whole sequence. Faure's base depends on it. */
  dimensions?: number;
  points?: number;
  seed?: number;
}

export interface PointsResult extends Warned {
  sequence: string;
  coordinates: number[];
  x: number[];
  y: number[];
  /** The L2 star discrepancy, and its root mean square for as many random points. */
  discrepancy: number;
  randomDiscrepancy: number;
  seed: number;
}

const MOST_DIMENSIONS = 1024;

export const points: Job<PointsRequest, PointsResult> = {
  title: 'Projection',
  summary: 'two coordinates of a sequence, with their L2 discrepancy',
  flags: [
    { usage: '--sequence <name>', kind: 'text', help: 'see "tranchet methods" (default sobol)' },
    { usage: '--coordinates <i,j>', kind: 'numbers', help: 'counted from 1 (default 1,2)' },
    { usage: '--dimensions <d>', kind: 'number', help: 'of the whole sequence (default: the larger coordinate)' },
    { usage: '--points <n>', kind: 'number', help: 'default 512' },
    SEED_FLAG,
  ],
  examples: ['points --sequence halton --coordinates 29,30 --pdf halton.pdf'],
  schema: record({
    sequence: z.string().max(200).optional(),
    coordinates: z
      .array(between(1, MOST_DIMENSIONS, true))
      .length(2, 'must be two numbers, such as 1,2.')
      .optional(),
    dimensions: between(1, MOST_DIMENSIONS, true).optional(),
    points: between(1, 8192, true).optional(),
    seed: settingsShape.seed,
  }),

  async run({
    sequence = 'sobol',
    coordinates = [1, 2],
    dimensions = Math.max(...coordinates),
    points: count = 512,
    seed = DEFAULTS.seed,
  }) {
    const part = parsePart(sequence, 'sequence', SEQUENCES, PADDING_OPTIONS);
    if (dimensions < Math.max(...coordinates))
      throw new InputError(
        `dimensions: ${dimensions} is fewer than the coordinates need. Use at least ${Math.max(...coordinates)}.`,
      );
    if (SEQUENCES[part.name].powersOfTwo && !isPowerOfTwo(count))
      throw new InputError(`points: ${part.name} needs a power of two. Use ${2 ** Math.round(Math.log2(count))}.`);
    const [x, y] = coordinatesOf(
      { ...part, seed },
      dimensions,
      coordinates.map((d) => d - 1),
      count,
      part.options.randomise === 'none' ? OPENING : 0,
    );
    return {
      sequence: partName(part),
      coordinates,
      x,
      y,
      discrepancy: starDiscrepancy(x, y),
      randomDiscrepancy: randomDiscrepancy(count),
      seed,
      warnings: [],
    };
  },

  sections(result) {
    const [across, up] = result.coordinates.map((d) => `Coordinate ${d}`);
    return [
      chart(`${result.x.length} points of ${result.sequence}`, 'dots', `${across} (0 to 1)`, `${up} (0 to 1)`, [
        { name: result.sequence, x: result.x, y: result.y, unlisted: true },
      ]),
      facts('L2 star discrepancy', [
        ['These points', short(result.discrepancy)],
        ['Random points, on average', short(result.randomDiscrepancy)],
      ]),
      table(
        'Points',
        result.x,
        [
          [across, 8, (x) => x],
          [up, 8, (_, i) => result.y[i]],
        ],
        { only: ['csv'] },
      ),
    ];
  },
};
