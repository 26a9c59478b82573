import { below, clamp, max, mul, select, sub } from '../../lanes/arithmetic.ts';
import { type Approximation, approximate, exp, log } from '../../lanes/functions.ts';
import { rarely } from '../../lanes/memory.ts';
import type { Lanes } from '../../lanes/trace.ts';

/** The monthly rate over the annual, by 1 − the annual rate, down to 0.35. Its error is under 4e-7 and 3e-13. */
const RATIO: Approximation = {
  single: [
    [0.288236211, 1.48213632, 0.364501381, -0.0347983678],
    [1, 11.5698272, 12.6310883],
  ],
  double: [
    [0.3547238286325951, 10.03170393912525, 49.07758226737506, 57.95086206206023, 14.64260257041226, 0.233166351902437],
    [1, 45.45646383573104, 352.3561237991592, 725.2459646882336, 414.1454191330377, 49.28372077748868],
  ],
};

/** From CPR to SMM, or from CDR to MDR. The annual rate is held within 0 and 1. */
export function monthlyRate(annual: Lanes): Lanes {
  const held = clamp(annual, 0, 1);
  if (typeof held === 'number') return -Math.expm1(Math.log1p(-held) / 12);
  const left = sub(1, held);
  const steep = (): Lanes => select(below(0, left), sub(1, exp(mul(log(max(left, 1e-30)), 1 / 12))), 1);
  const usual = mul(held, approximate(left, RATIO));
  return rarely(below(left, 0.35), steep, usual);
}

export function annualRate(monthly: number): number {
  return -Math.expm1(12 * Math.log1p(-Math.min(1, monthly)));
}
