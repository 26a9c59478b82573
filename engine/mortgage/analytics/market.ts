// A deal's market: as the file gives it, and fitted for the kernel.

import { InputError } from '../../errors.ts';
import { buildCurve } from '../../market/bootstrap.ts';
import { type Curve, curveThrough } from '../../market/curve.ts';
import type { RateModelSpec, RatesPlan } from '../../market/rates/model.ts';
import { RATE_MODELS } from '../../market/rates/models.ts';
import type { RateRows } from '../../market/rates/rows.ts';
import {
  type BySignal,
  bySignal,
  forwardSignal,
  SIGNAL_NAMES,
  type Signal,
  type SignalName,
} from '../../market/rates/signals.ts';
import { range, tabulate } from '../../numerics/arrays.ts';
import { indicesOf } from '../collateral/note-rate.ts';
import { bondEquivalent, type Outlook, type Tap } from '../collateral/outlook.ts';
import type { PrepaymentSpec } from '../collateral/prepayment/model.ts';
import { completeSpec, PREPAYMENT_MODELS } from '../collateral/prepayment/models.ts';
import type { DealTerms } from '../deal.ts';
import { floats } from '../structure/instruments.ts';
import { forwardSofr, SOFR_SHARE, sofrStart } from '../structure/sofr.ts';
import type { Structure } from '../structure/structure.ts';

export interface Market {
  curve: Curve;
  rateModel: RateModelSpec;
  /** With its defaults filled in. */
  prepayment: PrepaymentSpec;
  /** Multiplies the prepayment model's speed. */
  speed?: number;
  /** The curve before any shift. It sets the past, which a shift does not move. */
  base: Curve;
  /** The least length of its paths. Runs with the same length, seed and method have the same paths. */
  months?: number;
}

/** One state of the market, as plain data. All the states of a run see the same innovations. */
export interface FittedMarket {
  rates: RatesPlan;
  prepayment: PrepaymentSpec;
  speed: number;
  /** By month, the part of the discount factor that is the same on every path. */
  discounts: Float64Array;
  /** The curve's log discount factor at each step from 0. */
  logDiscounts: Float64Array;
  /** Each rate before settlement. */
  past: BySignal<number>;
}

/** The rate model's own curve if it makes one, and otherwise the deal's, if it has one. */
export function curveOf({ curve, rateModel }: Pick<DealTerms, 'curve' | 'rateModel'>): Curve | undefined {
  return (rateModel && RATE_MODELS[rateModel.type].curve?.(rateModel)) ?? (curve && buildCurve(curve));
}

export function marketOf(deal: DealTerms): Market {
  const { rateModel, prepayment } = deal;
  const curve = curveOf(deal);
  if (curve && rateModel && prepayment) return { curve, base: curve, rateModel, prepayment: completeSpec(prepayment) };
  const missing = [
    !curve && 'curve: a simulation needs a curve. Import one, or add {"type": "flat", "ratePct": 4.5}.',
    !rateModel &&
      'rateModel: a simulation needs a rate model. Add one, such as {"type": "hull-white", "meanReversion": 0.03, "volatilityPct": 1}.',
    !prepayment &&
      'prepayment: a simulation needs a prepayment model. Add one, such as {"type": "agency", "mortgageRatePct": 6.3}.',
  ];
  throw new InputError(missing.filter(Boolean).join('\n'));
}

export function fitMarket({ deal, times }: Structure, market: Market): FittedMarket {
  return fitRates(market, times, { index: floats(deal), oneYear: indicesOf(deal.collateral).includes('1Y') });
}

/** For payments at these times. `indexed` marks the rates that coupons follow. */
export function fitRates(market: Market, times: Float64Array, indexed: BySignal<boolean>): FittedMarket {
  const { curve, base, rateModel, prepayment, speed = 1, months = 0 } = market;
  const wanted = SIGNAL_NAMES.filter(
    (name) => PREPAYMENT_MODELS[prepayment.type].rates.includes(name) || indexed[name],
  );
  const rates = RATE_MODELS[rateModel.type].plan(rateModel, curve, Math.max(months, times.length), wanted);
  return {
    rates,
    prepayment,
    speed,
    discounts: times.map((time, k) => Math.exp(curve(time) + rates.logScales[k + 1])),
    logDiscounts: tabulate(times.length + 13, (k) => curve(k / 12)),
    past: bySignal(wanted, (name) => forwardSignal(base, name, 0)),
  };
}

export function pathOutlook(settlement: string, market: FittedMarket, rows: RateRows): Outlook {
  const { rates, prepayment, logDiscounts, past } = market;
  const curve = curveThrough(
    range(logDiscounts.length - 1).map((k) => (k + 1) / 12),
    [...logDiscounts.subarray(1)],
  );
  const fixed = (shift: number): Tap => ({ row: rows.at('discount', 0), scale: 0, shift });
  const rate = (name: SignalName, step: number): Tap => {
    const { scale, shift } = rates.signals[name] as Signal;
    return step >= 0
      ? { row: rows.at(name, step), scale: scale[step], shift: shift[step] }
      : fixed(past[name] as number);
  };
  /** The forward average over the window, moved as the one-month rate has moved at the nearest step. */
  function sofr(k: number, late: number): Tap {
    const [start, pastIndex] = [sofrStart(settlement, k, late), past.index as number];
    if (!k) return fixed(forwardSofr((years) => -12 * Math.log1p(pastIndex / 12) * years, pastIndex, start));
    const [forward, step] = [
      forwardSofr(curve, pastIndex, start),
      Math.min(Math.round(12 * start), logDiscounts.length - 13),
    ];
    if (step <= 0) return fixed(forward);
    const { row, scale, shift } = rate('index', step);
    return {
      row,
      scale: SOFR_SHARE * scale,
      shift: forward + SOFR_SHARE * (shift - forwardSignal(curve, 'index', step)),
    };
  }
  const oneYear = (k: number): Tap =>
    bondEquivalent(rate('oneYear', k || -1), k ? forwardSignal(curve, 'oneYear', k) : (past.oneYear as number));
  return {
    prepayment,
    rate,
    couponIndex: (index, k, late) => (!index ? rate('index', k || -1) : index === '1Y' ? oneYear(k) : sofr(k, late)),
  };
}

/** For each market in turn, what fills the rate rows. A Gaussian model's do not depend on the curve, so a shifted curve reuses them. */
export function rateFillers(rows: RateRows, markets: FittedMarket[]): (() => void)[] {
  return markets.map(({ rates: { paths } }, s) => {
    const reuses =
      s > 0 && paths.kind === 'gaussian' && JSON.stringify(paths) === JSON.stringify(markets[s - 1].rates.paths);
    return reuses ? () => {} : rows.prepare(paths);
  });
}
