import { decayed } from '../../sampling/paths/process.ts';
import { factorsOf, gaussianPlan, integralVariance } from './gaussian.ts';
import { MEAN_REVERSION, NORMAL_VOLATILITY, type RateModel } from './model.ts';

/** dr = a (long − r) dt + σ dW. This is Hull-White on the curve that the parameters imply. */
export const vasicek: RateModel = {
  label: 'Vasicek',
  fields: [
    MEAN_REVERSION,
    NORMAL_VOLATILITY,
    { key: 'shortRatePct', label: 'Short rate today (%)', min: -10, max: 50 },
    { key: 'longRatePct', label: 'Level it reverts to (%)', min: -10, max: 50 },
  ],
  example: { meanReversion: 0.1, volatilityPct: 1, shortRatePct: 4, longRatePct: 5.5 },
  curve(spec) {
    const factors = factorsOf(spec);
    const [short, long] = [(spec.shortRatePct as number) / 100, (spec.longRatePct as number) / 100];
    return (years) =>
      (long - short) * decayed(factors.reversions[0], years) - long * years + integralVariance(factors, years) / 2;
  },
  plan: gaussianPlan,
};
