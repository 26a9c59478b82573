import { InputError } from '../../../engine/errors.ts';
import { marginalOf } from '../../../engine/market/rates/marginals.ts';
import { RATE_MODELS } from '../../../engine/market/rates/models.ts';
import { curveOf } from '../../../engine/mortgage/analytics/market.ts';
import {
  incentiveShift,
  monthScale,
  type PrepaymentPlan,
} from '../../../engine/mortgage/collateral/prepayment/model.ts';
import { planPrepayment } from '../../../engine/mortgage/collateral/prepayment/models.ts';
import { monthsOf } from '../../../engine/mortgage/deal.ts';
import { mean, range } from '../../../engine/numerics/arrays.ts';
import { normalQuantile } from '../../../engine/numerics/distributions.ts';
import type { Deal } from '../../deal/schema.ts';
import { curveWarnings, modelWarnings } from '../../deal/warnings.ts';
import { record } from '../../issues.ts';
import { chart, type Section } from '../../report/model.ts';
import { dealField } from '../common.ts';
import type { Job, Warned } from '../job.ts';
import { type CurveRates, curveRates, ratesChart, ratesTable } from './curve-rates.ts';

export interface MarketResult extends Warned {
  rates?: CurveRates[];
  /** Percentiles of the ten-year rate, in percent, by year. */
  fan?: { years: number[]; percentiles: Record<string, number[]> };
  /** For the largest collateral line: against the rate that drives the model, or by month if none does. */
  prepayment?: { against: string; x: number[]; cprPct: number[] };
}

const FAN = [5, 25, 50, 75, 95];

function prepaymentCurve(plan: PrepaymentPlan, { collateral }: Deal): MarketResult['prepayment'] {
  const line = collateral.reduce((largest, each) => (each.balance > largest.balance ? each : largest));
  const { incentive } = plan;
  const cprPct = (raw: number): number => {
    const rate = Math.min(1, Math.max(0, raw * (plan.floor + plan.burnout * (line.factor ?? 1))));
    return 100 * (plan.annual ? rate : 1 - (1 - rate) ** 12);
  };
  if (!incentive) {
    const months = range(line.wamMonths).map((k) => k + 1);
    return {
      against: 'Months from settlement',
      x: months,
      cprPct: months.map((month) => cprPct(plan.level * monthScale(plan, line, month))),
    };
  }
  const x = range(121).map((i) => (i * Math.max(12, 2 * line.wacPct)) / 120);
  return {
    against: incentive.signal === 'tenYear' ? 'Ten-year rate (%)' : 'One-month rate (%)',
    x,
    cprPct: x.map((pct) =>
      cprPct(
        mean(plan.monthly) *
          (plan.level + plan.swing * Math.atan(incentiveShift(incentive, line) + (incentive.slope * pct) / 100)),
      ),
    ),
  };
}

export const market: Job<{ deal: Deal }, MarketResult> = {
  title: 'Market assumptions',
  summary: "the deal's curve, the spread of future rates, and the prepayment S-curve",
  argument: 'deal',
  takesCurve: true,
  flags: [],
  examples: ['market deal.json --pdf assumptions.pdf'],
  schema: record({ deal: dealField }),

  async run({ deal }) {
    const { rateModel, prepayment } = deal;
    const curve = curveOf(deal);
    if (!curve && !prepayment)
      throw new InputError('curve: the deal has no curve and no prepayment model. Add one, or import a curve.');
    const months = monthsOf(deal.collateral);
    const steps = range(months + 1).filter((k) => k < 12 || k % 3 === 0);
    const marginal =
      curve && rateModel && marginalOf(RATE_MODELS[rateModel.type].plan(rateModel, curve, months), 'tenYear');
    const band = (z: number): number[] => steps.map((k) => 100 * (marginal?.at(k, z) as number));
    return {
      rates: curve && curveRates(curve),
      fan: marginal && {
        years: steps.map((k) => k / 12),
        percentiles: Object.fromEntries(FAN.map((pct) => [pct, band(normalQuantile(pct / 100))])),
      },
      prepayment: prepayment && prepaymentCurve(planPrepayment(prepayment, deal), deal),
      warnings: [...curveWarnings(deal), ...modelWarnings(deal)],
    };
  },

  sections({ rates, fan, prepayment }) {
    const sections: (Section | undefined)[] = [
      rates && ratesChart(rates),
      fan &&
        chart(
          'Fan of future rates',
          'line',
          'Years from settlement',
          'Ten-year zero rate (%)',
          FAN.map((pct) => ({
            name: pct === 50 ? 'Median' : `${pct}th percentile`,
            x: fan.years,
            y: fan.percentiles[pct],
            colour: pct === 50 ? 0 : pct % 25 ? 1 : 4,
            dashed: pct < 50,
          })).reverse(),
        ),
      prepayment &&
        chart(
          prepayment.against.startsWith('Months') ? 'Prepayment speed' : 'Prepayment S-curve, once seasoned',
          'line',
          prepayment.against,
          'CPR (%)',
          [{ name: 'Largest line', x: prepayment.x, y: prepayment.cprPct, unlisted: true }],
        ),
      rates && ratesTable(rates),
    ];
    return sections.filter((section) => section !== undefined);
  },
};
