// A method is recommended only when the evidence separates it from every other.

import type { Trial } from '../../../engine/sampling/studies/compare.ts';
import type { Bounded } from '../../../engine/sampling/studies/convergence.ts';
import { duration, short } from '../../report/format.ts';

export interface Verdict {
  /** The quickest to the tolerance, if it is clearly so, and a sentence on the outcome. Both wait for the last method. */
  best: string | null;
  verdict: string | null;
}

type Forecast = Bounded & { name: string };

export const FEWEST_COUNTS = 3;
/** Timings of the same work differ by up to about this factor. */
const TIMING_NOISE = 1.25;

function clearlyQuicker(first: Forecast, second: Forecast): boolean {
  const doubts = [first.high / first.likely, second.likely / second.low, TIMING_NOISE].map(Math.log);
  return Math.log(second.likely / first.likely) > Math.hypot(...doubts);
}

function listed(forecasts: Forecast[]): string {
  return new Intl.ListFormat('en-GB').format(forecasts.map(({ name }) => name));
}

export function verdictOn(trials: Trial[], counts: number, tolerance: number): Verdict {
  const none = (reason: string): Verdict => ({ best: null, verdict: `No method is recommended: ${reason}` });
  if (counts < FEWEST_COUNTS)
    return none(`that takes at least ${FEWEST_COUNTS} path counts. Widen the range of paths.`);
  const [best, ...rivals] = trials
    .flatMap(({ name, secondsToTolerance: likely, secondsToToleranceRange: ends }) =>
      likely !== null && ends ? [{ name, low: ends[0], likely, high: ends[1] }] : [],
    )
    .sort((a, b) => a.likely - b.likely);
  if (!rivals.length) return none('that takes at least two methods that a valuation can use. Add another.');
  const close = rivals.filter((rival) => !clearlyQuicker(best, rival));
  if (close.length) {
    const slower = rivals.length - close.length;
    const rest = slower ? ` The other ${slower > 1 ? `${slower} are` : 'is'} clearly slower.` : '';
    return none(
      `this run cannot tell ${listed([best, ...close])} apart.${rest} More repetitions or paths may separate them.`,
    );
  }
  const { hardest, instruments } = trials.find(({ name }) => name === best.name) as Trial;
  const hardestPrice = hardest && instruments.length > 1 ? ` The hardest price is that of ${hardest}.` : '';
  return {
    best: best.name,
    verdict: `The best method here is ${best.name}: it would bring every price within ${short(tolerance)} points in about ${duration(best.likely)} on one thread, set-up included. The next best, ${rivals[0].name}, takes ${short(rivals[0].likely / best.likely)} times as long.${hardestPrice}`,
  };
}
