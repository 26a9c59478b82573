// The prepayments that explain a deal's actual factors.

import { InputError, inDigits } from '../../errors.ts';
import { addMonths } from '../../market/dates.ts';
import { sum } from '../../numerics/arrays.ts';
import { withDefaultSpeed } from '../collateral/defaults.ts';
import type { CollateralLine } from '../collateral/line.ts';
import { type DealTerms, totalBalance } from '../deal.ts';
import { lineWaterfall } from './instruments.ts';
import { atSpeeds, type Cases, project } from './projection.ts';

/** What was left of some lines' balance at settlement, so many months on. */
export interface Observed {
  lines: CollateralLine[];
  left: [months: number, share: number][];
}

/** Factors already hold whatever defaulted, and show that the deal was not called. Loans in foreclosure still run their course. */
export function asObserved<Terms extends DealTerms>(deal: Terms): Terms {
  return { ...deal, defaults: deal.defaults && withDefaultSpeed(deal.defaults, 'cdr', 0), cleanUpCallPct: undefined };
}

/** The SMM of each line by month from 0: between two observations, the one that takes the first to the second. */
export function observedSmm(
  deal: DealTerms,
  observations: Observed[],
  rates: Pick<Cases, 'curve' | 'indexLevels'>,
): NonNullable<Cases['smm']> {
  const [unprepaid, foreclosed] = [0, 100].map(
    (cpr) => project(lineWaterfall(asObserved(deal)), { ...atSpeeds('cpr', [cpr]), ...rates })[0],
  );
  const byLine = deal.collateral.map((): number[] => []);
  for (const { lines, left } of observations) {
    const places = lines.map((line) => deal.collateral.indexOf(line));
    let [from, survived] = [0, 1];
    for (const [months, share] of left) {
      const [most, least] = [unprepaid, foreclosed].map((flows) =>
        sum(places.map((i) => flows[i].balance[months - 1] ?? 0)),
      );
      if (share * totalBalance(lines) < least - 1)
        throw new InputError(
          `The factor for ${addMonths(deal.settlement, months).slice(0, 7)} leaves ${inDigits(share * totalBalance(lines))}, but the deal has ${inDigits(least)} still in foreclosure then. Check the factor, or remove the foreclosures that have been liquidated.`,
        );
      const next = most > least ? Math.max(0, share * totalBalance(lines) - least) / (most - least) : 0;
      const smm = survived ? 1 - (next / survived) ** (1 / (months - from)) : 1;
      for (const i of places) for (let k = from; k < months; k++) byLine[i][k] = smm;
      [from, survived] = [months, next];
    }
  }
  return (place, k) => byLine[place][k] ?? 0;
}
