// A line's terms some months on, from the state that those months left it in.

import { cents } from '../deal.ts';
import type { Adjustable, CollateralLine, Foreclosure } from './line.ts';

export interface LineState {
  /** The balance that is not in foreclosure. */
  paying: number;
  foreclosures: Required<Foreclosure>[];
  /** For the month that comes next, whose rate is set in advance. */
  notePct: number;
  /** The prepayment model's states, in the order that its formula makes them. */
  model: number[];
}

/** A reset that falls in the month that comes next has already been made. */
function agedAdjustable(adjustable: Adjustable, months: number): Adjustable {
  const { firstResetMonths: first, resetEveryMonths: every } = adjustable;
  return months < first
    ? { ...adjustable, firstResetMonths: first - months }
    : { ...adjustable, firstResetMonths: every - ((months - first) % every), firstCapPct: undefined };
}

function inCents({ month, balance, defaulted }: Required<Foreclosure>): Foreclosure {
  return {
    month,
    balance: cents(balance),
    ...(cents(defaulted) !== cents(balance) && { defaulted: cents(defaulted) }),
  };
}

/** It gives nothing for a line with less than a cent left. The model's memory is for the model to add. */
export function agedLine(line: CollateralLine, months: number, state: LineState): CollateralLine | undefined {
  const { interestOnlyMonths, amortisationMonths, adjustable, factor = 1 } = line;
  const foreclosures = state.foreclosures.map(inCents).filter(({ balance }) => balance > 0);
  const balance = cents(foreclosures.reduce((total, each) => total + each.balance, cents(state.paying)));
  if (!(balance > 0)) return undefined;
  const moved = (pct: number): number => Math.max(0, Number((pct + state.notePct - line.wacPct).toFixed(10)));
  return {
    ...line,
    balance,
    wamMonths: line.wamMonths - months,
    ageMonths: line.ageMonths + months,
    factor: Math.min(1, Number(((factor * balance) / line.balance).toPrecision(12))),
    ...(interestOnlyMonths && { interestOnlyMonths: Math.max(0, interestOnlyMonths - months) }),
    ...(amortisationMonths && { amortisationMonths: amortisationMonths - months }),
    ...(adjustable && {
      adjustable: agedAdjustable(adjustable, months),
      wacPct: moved(line.wacPct),
      netCouponPct: moved(line.netCouponPct),
    }),
    foreclosures: foreclosures.length ? foreclosures : undefined,
    memory: undefined,
  };
}
