// What a prepayment model expects of some lines, if rates follow their forwards.

import { shareOf } from '../../../lanes/arithmetic.ts';
import type { Curve } from '../../../market/curve.ts';
import { bySignal, forwardSignal, SIGNAL_NAMES, type SignalName } from '../../../market/rates/signals.ts';
import { range, sum, tabulate } from '../../../numerics/arrays.ts';
import { findRoot } from '../../../numerics/roots.ts';
import { type CollateralLine, monthsOf, scheduledShare } from '../line.ts';
import { annualRate, monthlyRate } from '../monthly-rate.ts';
import { monthOf, type PrepaymentSpec } from './model.ts';
import { PREPAYMENT_MODELS } from './models.ts';
import { type PlainRates, plainLine } from './plain.ts';
import { FASTEST_PSA, psaCpr } from './psa.ts';

export interface ModelView {
  /** For a model that has a mortgage rate: today's, and then that of 1, 2, ... months on. */
  mortgageRatePct?: number;
  mortgageRatesPct?: number[];
  /** Index 0 is month 1. It ends when the lines are paid off. */
  cprPct: number[];
  /** For a model that tells them apart. They add up to the CPR, and turnover includes curtailments. */
  turnoverCprPct?: number[];
  refinancingCprPct?: number[];
  /** The constant CPR that leaves the same balance after a year. */
  oneYearCprPct: number;
  /** The constant CPR, and the PSA speed, that give the same average life. */
  lifeCprPct: number;
  lifePsa: number;
}

function forwardRates(curve: Curve, base: Curve): PlainRates {
  const known = bySignal(SIGNAL_NAMES, (): number[] => []) as Record<SignalName, number[]>;
  function at(name: SignalName, step: number): number {
    const place = Math.max(0, step + 1);
    known[name][place] ??= step < 0 ? forwardSignal(base, name, 0) : forwardSignal(curve, name, step);
    return known[name][place];
  }
  return (name, step, level) => (level === undefined ? at(name, step) : level + at(name, step) - at(name, -1));
}

/** The sum of the closing balances of the months from `first` to `last`, counted from 0. */
function balancesAt(
  lines: CollateralLine[],
  kept: Float64Array[],
  smmByAge: number[],
  first: number,
  last: number,
): number {
  let total = 0;
  for (const [l, { balance, ageMonths }] of lines.entries()) {
    for (let k = 0, left = balance; k <= last && k < kept[l].length; k++) {
      left *= kept[l][k] * (1 - smmByAge[Math.min(smmByAge.length - 1, ageMonths + k + 1)]);
      if (k >= first) total += left;
    }
  }
  return total;
}

/** The speed, up to `fastest`, at which `balances` falls to the target. */
function speedFor(balances: (speed: number) => number, target: number, fastest: number): number {
  if (balances(0) <= target) return 0;
  return findRoot((speed) => balances(speed) - target, 0, fastest, 1e-9) ?? fastest;
}

/** `prepayment` has its defaults filled in. `base` is the curve before any shift, and a model that reads no rates needs neither. */
export function modelView(
  { settlement }: { settlement: string },
  prepayment: PrepaymentSpec,
  curve: Curve | undefined,
  base: Curve | undefined,
  lines: CollateralLine[],
): ModelView {
  const forwards = curve ?? (() => 0);
  const rates = forwardRates(forwards, base ?? forwards);
  const months = range(monthsOf(lines)).map(monthOf(settlement));
  const kept = lines.map((line) => tabulate(line.wamMonths, (k) => 1 - scheduledShare(line, k)));
  const [amortised, prepaid, refinanced] = range(3).map(() => new Float64Array(months.length));
  let splits = false;
  for (const [l, line] of lines.entries()) {
    const next = plainLine(prepayment, line, rates);
    for (let k = 0, left = 1; k < line.wamMonths; k++) {
      const { smm, refinancingShare } = next(months[k], left);
      // The last payment leaves nothing to prepay, so that month is weighted by a sliver of its opening balance.
      const exposed = line.balance * left * Math.max(kept[l][k], 1e-12);
      amortised[k] += exposed;
      prepaid[k] += exposed * smm;
      refinanced[k] += exposed * smm * (refinancingShare ?? 0);
      splits ||= refinancingShare !== undefined;
      left *= kept[l][k] * (1 - smm);
    }
  }
  const cprPct = [...amortised]
    .filter((balance) => balance > 0)
    .map((balance, k) => 100 * annualRate(prepaid[k] / balance));
  const refinancing = cprPct.map((pct, k) => pct * (shareOf(refinanced[k], prepaid[k]) as number));
  const closing = amortised.map((balance, k) => balance - prepaid[k]);
  const [year, last] = [Math.max(0, Math.min(11, months.length - 2)), months.length - 1];
  const atCpr = (pct: number): number[] => [monthlyRate(pct / 100) as number];
  const atPsa = (speed: number): number[] => range(31).map((age) => monthlyRate(psaCpr(speed, age)) as number);
  const { incentive } = PREPAYMENT_MODELS[prepayment.type];
  const mortgageRate = (step: number): number =>
    100 * rates(incentive?.rate as SignalName, step, incentive?.level?.(prepayment, step));
  return {
    ...(incentive?.level && {
      mortgageRatePct: Number(mortgageRate(0).toFixed(10)),
      mortgageRatesPct: months.map(({ month }) => mortgageRate(month)),
    }),
    cprPct,
    ...(splits && { turnoverCprPct: cprPct.map((pct, k) => pct - refinancing[k]), refinancingCprPct: refinancing }),
    oneYearCprPct: speedFor((pct) => balancesAt(lines, kept, atCpr(pct), year, year), closing[year], 100),
    lifeCprPct: speedFor((pct) => balancesAt(lines, kept, atCpr(pct), 0, last), sum(closing), 100),
    lifePsa: speedFor((speed) => balancesAt(lines, kept, atPsa(speed), 0, last), sum(closing), FASTEST_PSA),
  };
}
