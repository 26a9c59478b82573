import { InputError } from '../../../engine/errors.ts';
import { marginalOf } from '../../../engine/market/rates/marginals.ts';
import { RATE_MODELS } from '../../../engine/market/rates/models.ts';
import { curveOf } from '../../../engine/mortgage/analytics/market.ts';
import { type CollateralLine, monthsOf } from '../../../engine/mortgage/collateral/line.ts';
import { monthOf, type PrepaymentSpec } from '../../../engine/mortgage/collateral/prepayment/model.ts';
import {
  completeSpec,
  followsRates,
  PREPAYMENT_MODELS,
} from '../../../engine/mortgage/collateral/prepayment/models.ts';
import { cprAt } from '../../../engine/mortgage/collateral/prepayment/plain.ts';
import { type ModelView, modelView } from '../../../engine/mortgage/collateral/prepayment/view.ts';
import { mean, range } from '../../../engine/numerics/arrays.ts';
import { normalQuantile } from '../../../engine/numerics/distributions.ts';
import type { Deal } from '../../deal/schema.ts';
import { curveWarnings, modelWarnings } from '../../deal/warnings.ts';
import { record } from '../../issues.ts';
import { money } from '../../report/format.ts';
import { chart, facts, type Section } from '../../report/model.ts';
import type { Job, Warned } from '../job.ts';
import { dealField } from '../open-deal.ts';
import { type CurveRates, curveRates, ratesChart, ratesTable } from './curve-rates.ts';

export interface MarketResult extends Warned {
  rates?: CurveRates[];
  /** Percentiles of the ten-year rate, in percent, by year. */
  fan?: { years: number[]; percentiles: Record<string, number[]> };
  /** For the largest collateral line: against the rate that drives the model, or by month if none does. */
  prepayment?: { against: string; x: number[]; cprPct: number[] };
  /** What the prepayment model expects of all the collateral, on forward rates. */
  view?: ModelView;
}

const FAN = [5, 25, 50, 75, 95];

/** Old enough for any model to have seasoned. */
const SEASONED_MONTHS = 480;
const MORTGAGE_RATE = 'Mortgage rate (%)';

function prepaymentCurve(spec: PrepaymentSpec, { collateral, settlement }: Deal): MarketResult['prepayment'] {
  const line = collateral.reduce((largest, each) => (each.balance > largest.balance ? each : largest));
  const {
    rates: [rate],
    incentive,
  } = PREPAYMENT_MODELS[spec.type];
  const months = range(rate ? 12 : line.wamMonths).map(monthOf(settlement));
  if (!rate) {
    return {
      against: 'Months from settlement',
      x: months.map(({ month }) => month),
      cprPct: months.map((month) => 100 * cprAt(spec, line, month, 0)),
    };
  }
  const over = (x: number[], loans: CollateralLine): number[] =>
    x.map((pct) => 100 * mean(months.map((month) => cprAt(spec, loans, month, pct / 100))));
  if (incentive?.level) {
    // Such a model's burnout and SATO come from the line's real age.
    const x = range(121).map((i) => line.wacPct + (i - 60) / 15);
    return { against: MORTGAGE_RATE, x, cprPct: over(x, line) };
  }
  const x = range(121).map((i) => (i * Math.max(12, 2 * line.wacPct)) / 120);
  return {
    against: rate === 'tenYear' ? 'Ten-year rate (%)' : 'One-month rate (%)',
    x,
    cprPct: over(x, { ...line, ageMonths: SEASONED_MONTHS }),
  };
}

function speedSections(view: ModelView): Section[] {
  const { mortgageRatePct, cprPct, turnoverCprPct, refinancingCprPct } = view;
  const x = cprPct.map((_, k) => k + 1);
  const series =
    turnoverCprPct && refinancingCprPct
      ? [
          { name: 'Turnover and curtailments', x, y: turnoverCprPct },
          { name: 'Refinancing', x, y: refinancingCprPct },
        ]
      : [{ name: 'Collateral', x, y: cprPct, unlisted: true }];
  return [
    chart('Speeds on forward rates', series.length > 1 ? 'area' : 'line', 'Months from settlement', 'CPR (%)', series),
    facts('Projected speeds', [
      ['Mortgage rate', mortgageRatePct !== undefined && `${money(mortgageRatePct, 2)}%`],
      ['One year', `${money(view.oneYearCprPct, 1)} CPR`],
      ['Life', `${money(view.lifeCprPct, 1)} CPR, or ${money(view.lifePsa)} PSA`],
    ]),
  ];
}

function curveTitle(against: string): string {
  if (against.startsWith('Months')) return 'Prepayment speed';
  return `Prepayment S-curve, ${against === MORTGAGE_RATE ? "at the coming year's ages" : 'once seasoned'}`;
}

export const market: Job<{ deal: Deal }, MarketResult> = {
  title: 'Market assumptions',
  summary: "the deal's curve, the spread of future rates, and the prepayment speeds and S-curve",
  argument: 'deal',
  takesCurve: true,
  flags: [],
  examples: ['market deal.json --pdf assumptions.pdf'],
  schema: record({ deal: dealField }),

  async run({ deal }) {
    const { rateModel } = deal;
    const prepayment = deal.prepayment && completeSpec(deal.prepayment);
    const curve = curveOf(deal);
    if (!curve && !prepayment)
      throw new InputError('curve: the deal has no curve and no prepayment model. Add one, or import a curve.');
    const months = monthsOf(deal.collateral);
    const steps = range(months + 1).filter((k) => k < 12 || k % 3 === 0);
    const marginal =
      curve &&
      rateModel &&
      marginalOf(RATE_MODELS[rateModel.type].plan(rateModel, curve, months, ['tenYear']), 'tenYear');
    const band = (z: number): number[] => steps.map((k) => 100 * (marginal?.at(k, z) as number));
    return {
      rates: curve && curveRates(curve),
      fan: marginal && {
        years: steps.map((k) => k / 12),
        percentiles: Object.fromEntries(FAN.map((pct) => [pct, band(normalQuantile(pct / 100))])),
      },
      prepayment: prepayment && prepaymentCurve(prepayment, deal),
      view:
        prepayment && (curve || !followsRates(prepayment))
          ? modelView(deal, prepayment, curve, curve, deal.collateral)
          : undefined,
      warnings: [...curveWarnings(deal), ...modelWarnings(deal)],
    };
  },

  sections({ rates, fan, prepayment, view }) {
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
        chart(curveTitle(prepayment.against), 'line', prepayment.against, 'CPR (%)', [
          { name: 'Largest line', x: prepayment.x, y: prepayment.cprPct, unlisted: true },
        ]),
      // A fixed speed is charted by month already.
      ...(view && !prepayment?.against.startsWith('Months') ? speedSections(view) : []),
      rates && ratesTable(rates),
    ];
    return sections.filter((section) => section !== undefined);
  },
};
