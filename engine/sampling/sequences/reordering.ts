import { normalRows } from '../../lanes/normals.ts';
import { LANES } from '../../lanes/trace.ts';
import { WORD_ROW } from '../../lanes/words.ts';
import { range } from '../../numerics/arrays.ts';
import { choiceOption } from '../options.ts';
import { bridgePlan } from '../paths/bridge.ts';
import { randomWord, reverseBits, type Sequence, stretchStart } from './sequence.ts';

/** Each particle's place in order of its key, by counting into four buckets a particle. */
function ranks(keys: Float64Array): Int32Array {
  let [low, high] = [keys[0], keys[0]];
  for (let i = 1; i < keys.length; i++) {
    if (keys[i] < low) low = keys[i];
    if (keys[i] > high) high = keys[i];
  }
  const scale = (4 * keys.length - 1) / (high - low || 1);
  const starts = new Int32Array(4 * keys.length + 1);
  const places = new Int32Array(keys.length);
  for (let i = 0; i < keys.length; i++) {
    places[i] = (keys[i] - low) * scale;
    starts[places[i] + 1]++;
  }
  for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket] += starts[bucket - 1];
  for (let i = 0; i < keys.length; i++) places[i] = starts[places[i]]++;
  return places;
}

/**
 * Morokoff's section 4: before each step the particles are sorted by where they are expected to land, and take
 * van der Corput's points in that order. A fresh digital shift at each step keeps every single path exact.
 * `@randomise=none` is his own form, in which each step takes the sequence's next points.
 */
export const reordering: Sequence = {
  label: 'Reordering',
  summary: 'Sorts the paths before each step, and deals them evenly spaced moves.',
  options: { randomise: choiceOption('shift', 'none') },
  extensible: false,
  maxPoints: 2 ** 15,
  wholeReplicates: true,
  open({ kernel, out, dimensions, seed, options, construction, decay }) {
    const plain = options.randomise === 'none';
    const order = range(Math.ceil(dimensions / decay.length)).map((k) => k + 1);
    const { targets, lefts, rights, weights } =
      construction.kind === 'bridge' ? construction : bridgePlan(decay, order);
    const most = reordering.maxPoints as number;
    const [cells, normals, invert] = [kernel.bytes(most * 4), kernel.rows(most / LANES), kernel.routine(normalRows)];
    let made = { key: '', coordinates: [] as Uint32Array[] };

    function walk(replicate: number, points: number): Uint32Array[] {
      const states = [new Float32Array(points)];
      const expected = new Float64Array(points);
      return range(dimensions).map((d) => {
        const [left, right] = [states[lefts[d]], states[rights[d]]];
        for (let i = 0; i < points; i++) expected[i] = weights[3 * d] * left[i] + weights[3 * d + 1] * right[i];
        const shift = plain ? 0 : randomWord(seed, replicate, d, 0);
        const first = plain ? stretchStart(seed, replicate) + d * points : 0;
        const places = ranks(expected);
        const row = new Uint32Array(points);
        for (let i = 0; i < points; i++) row[i] = reverseBits(first + places[i]) ^ shift;
        kernel.u32.set(row, cells / 4);
        invert(cells, Math.ceil(points / LANES), normals);
        const drawn = kernel.view(normals, most / LANES);
        const state = new Float32Array(points);
        for (let i = 0; i < points; i++) state[i] = expected[i] + weights[3 * d + 2] * drawn[i];
        states[targets[d]] = state;
        return row;
      });
    }

    return (replicate, start, points) => {
      const key = `${replicate} ${points}`;
      if (made.key !== key) made = { key, coordinates: walk(replicate, points) };
      for (const [d, row] of made.coordinates.entries())
        kernel.u32.set(row.subarray(start, start + LANES), (out + d * WORD_ROW) / 4);
    };
  },
};
