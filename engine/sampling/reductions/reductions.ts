import { coarse } from './coarse.ts';
import { controls } from './controls.ts';
import { importance } from './importance.ts';
import type { Reduction } from './reduction.ts';
import { stratified } from './stratified.ts';
import { taylor } from './taylor.ts';

/** In the order in which they are fitted and applied. */
export const REDUCTIONS: Record<string, Reduction> = {
  antithetic: {
    label: 'Antithetic pairs',
    summary: 'Runs each path with its mirror image, which cancels what is linear.',
    mirrored: true,
  },
  coarse,
  importance,
  stratified,
  taylor,
  incentive: controls,
};

/** Evaluations of the integrand for each point. */
export function passesOf(reductions: { name: string }[]): number {
  return reductions.some(({ name }) => REDUCTIONS[name].mirrored) ? 2 : 1;
}
