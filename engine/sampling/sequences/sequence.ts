import type { Kernel } from '../../lanes/kernel.ts';
import { LANES } from '../../lanes/trace.ts';
import type { MethodPart, Options } from '../options.ts';
import type { ConstructionPlan } from '../paths/plan.ts';

/** Coordinates are whole numbers below this: cells of the unit interval. */
export const CELLS = 2 ** 32;

export interface SequenceSetup {
  kernel: Kernel;
  /** Where each batch goes: for each dimension, LANES cells. */
  out: number;
  dimensions: number;
  seed: number;
  options: Options;
  /** How the coordinates will make a path, for a sequence that must know. */
  construction: ConstructionPlan;
  decay: number[];
}

/** Writes the LANES points from `start`, a multiple of LANES, of a replicate that has `points` points in all. */
export type Fill = (replicate: number, start: number, points: number) => void;

export interface Sequence extends MethodPart {
  /** Doubling the points keeps those already used. Otherwise each size is a different set. */
  extensible: boolean;
  /** The most points in a replicate, if fewer than the path limit. */
  maxPoints?: number;
  /** Its count of points must be a power of two, even in a comparison. */
  powersOfTwo?: boolean;
  /** Its points are made all at once, so a replicate is best kept in one block. */
  wholeReplicates?: boolean;
  /** Work done once for each size, whatever the seed. */
  search?(points: number, dimensions: number): unknown;
  open(setup: SequenceSetup): Fill;
}

function mix(word: number): number {
  let x = Math.imul(word ^ (word >>> 16), 0x21f0aaad);
  x = Math.imul(x ^ (x >>> 15), 0x735a2d97);
  return x ^ (x >>> 15);
}

/** Random 32-bit words addressed by (seed, replicate, dimension, position), for scrambles and shifts. */
export function randomWord(seed: number, replicate: number, dimension: number, position: number): number {
  return wordIn(streamOf(seed, replicate, dimension), seed, replicate, position) >>> 0;
}

/** The two halves of `randomWord`, signed, for many positions in one dimension. */
export function streamOf(seed: number, replicate: number, dimension: number): number {
  return mix(mix(mix((seed + 0x9e3779b9) | 0) ^ replicate) + dimension);
}

export function wordIn(stream: number, seed: number, replicate: number, position: number): number {
  return mix((mix(stream ^ Math.imul(position + 1, 0x85ebca6b)) + seed + Math.imul(replicate, 0xc2b2ae35)) | 0);
}

/** With `@randomise=none`, this replicate is the sequence from its first point, as textbooks print it. */
export const OPENING = -1;

/**
 * With `@randomise=none` the points are left as they are, and each replicate is a stretch of the sequence that the seed
 * picks (Åkesson and Lehoczky 5.3). This is its first index: a multiple of LANES, below 2³¹.
 */
export function stretchStart(seed: number, replicate: number): number {
  return replicate === OPENING ? 0 : (randomWord(seed, replicate, -3, 0) >>> 1) & -LANES;
}

/** The van der Corput point of an index, as a cell. */
export function reverseBits(index: number): number {
  let cell = ((index >>> 1) & 0x55555555) | ((index & 0x55555555) << 1);
  cell = ((cell >>> 2) & 0x33333333) | ((cell & 0x33333333) << 2);
  cell = ((cell >>> 4) & 0x0f0f0f0f) | ((cell & 0x0f0f0f0f) << 4);
  cell = ((cell >>> 8) & 0x00ff00ff) | ((cell & 0x00ff00ff) << 8);
  return ((cell >>> 16) | (cell << 16)) >>> 0;
}
