import { mean, type Numbers, sum, tabulate } from './arrays.ts';
import { student99 } from './distributions.ts';

export interface Estimate {
  mean: number;
  standardError: number;
  /** Of the 99% Student-t interval. */
  halfWidth: number;
}

/** From one figure for each independent replicate. */
export function estimate(replicates: Numbers): Estimate {
  const count = replicates.length;
  const centre = mean(replicates);
  const standardError = Math.sqrt(sum(tabulate(count, (i) => (replicates[i] - centre) ** 2)) / (count * (count - 1)));
  return { mean: centre, standardError, halfWidth: student99(count - 1) * standardError };
}
