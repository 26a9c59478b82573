import type { Subject } from '../integrand.ts';
import type { Plan } from '../plan.ts';
import { incentive } from './controls.ts';
import { importance } from './importance.ts';
import type { Correction, Reduction } from './reduction.ts';
import { stratified } from './stratified.ts';
import { taylor } from './taylor.ts';

/** In the order in which they are fitted and applied. */
export const REDUCTIONS: Record<string, Reduction> = {
  antithetic: { label: 'Antithetic pairs', mirrored: true },
  importance,
  stratified,
  taylor,
  incentive,
};

export function correctionOf(subject: Subject, plan: Plan): Correction | undefined {
  const found = plan.reductions.find(({ name }) => REDUCTIONS[name].correction);
  return found && REDUCTIONS[found.name].correction?.(subject, plan, found.data);
}
