import { type CurveSpec, tenorYears } from '../../engine/market/bootstrap.ts';
import { daysBetween } from '../../engine/market/dates.ts';
import { factorsOf, integralVariance } from '../../engine/market/rates/gaussian.ts';
import { RATE_MODELS } from '../../engine/market/rates/models.ts';
import { monthsOf } from '../../engine/mortgage/collateral/line.ts';
import type { DealTerms } from '../../engine/mortgage/deal.ts';

const STALE_DAYS = 10;
const SHORT_YEARS = 5;
/** Beyond this variance of the log discount factor, rare paths carry much of the mean. */
const WILD_VARIANCE = 6;

/** Valid terms that are more often slips than meant. */
export function termWarnings({ collateral }: DealTerms): string[] {
  const above = collateral.findIndex((line) => line.netCouponPct > line.wacPct);
  const tiny = collateral.findIndex((line) => line.wacPct > 0 && line.wacPct < 0.2);
  return [
    ...(above < 0
      ? []
      : [
          `Collateral line ${above + 1} has a net coupon above its WAC, so it pays more interest than its loans do. Check that the two are not swapped.`,
        ]),
    ...(tiny < 0
      ? []
      : [
          `Collateral line ${tiny + 1} has a WAC of ${collateral[tiny].wacPct}%. Rates are in percent: write 6.5 for 6.5%.`,
        ]),
  ];
}

export function curveWarnings({ curve, rateModel, settlement, collateral }: DealTerms): string[] {
  if (!curve) return [];
  const model = rateModel && RATE_MODELS[rateModel.type];
  if (model?.curve)
    return [`${model.label} makes its own curve from its short and long rates, so the deal's curve is not used.`];
  return curveFitWarnings(curve, settlement, monthsOf(collateral) / 12, 'settlement', 'deal');
}

/** For a curve that is used from `date` for `life` years. */
export function curveFitWarnings(
  curve: CurveSpec,
  date: string,
  life: number,
  dateName: string,
  subject: string,
): string[] {
  const gap = curve.date ? daysBetween(curve.date, date) : 0;
  const end =
    curve.type === 'flat' ? Number.POSITIVE_INFINITY : Math.max(...curve.points.map(({ tenor }) => tenorYears(tenor)));
  return [
    ...(Math.abs(gap) > STALE_DAYS
      ? [
          `The curve's date, ${curve.date}, is ${Math.abs(gap)} days ${gap > 0 ? 'before' : 'after'} ${dateName} on ${date}. It is used as the curve at ${dateName}.`,
        ]
      : []),
    ...(end < life - Math.min(SHORT_YEARS, life / 2)
      ? [
          `The curve ends at ${Number(end.toFixed(2))} years, and the ${subject} runs for ${life.toFixed(1)}. Its last forward rate is carried on.`,
        ]
      : []),
  ];
}

export function modelWarnings({ rateModel, collateral }: DealTerms): string[] {
  if (!rateModel || rateModel.type === 'black-karasinski') return [];
  return integralVariance(factorsOf(rateModel), monthsOf(collateral) / 12) > WILD_VARIANCE
    ? [
        'The volatility is so high for this mean reversion that a few extreme paths carry much of the value. The error bars may be too narrow. Check that volatilityPct is a normal volatility: 1 is 100 bp a year.',
      ]
    : [];
}
