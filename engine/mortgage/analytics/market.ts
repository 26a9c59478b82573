// From a deal's terms and market to what the simulation integrates.
import { InputError } from '../../errors.ts';
import { buildCurve } from '../../market/bootstrap.ts';
import { type Curve, forwardIndex } from '../../market/curve.ts';
import { accruedDays } from '../../market/dates.ts';
import type { RateModelSpec } from '../../market/rates/model.ts';
import { RATE_MODELS } from '../../market/rates/models.ts';
import type { Subject } from '../../sampling/integrand.ts';
import type { PrepaymentPlan } from '../collateral/prepayment/model.ts';
import { planPrepayment } from '../collateral/prepayment/models.ts';
import type { DealTerms } from '../deal.ts';
import { atSpeeds, project } from '../structure/projection.ts';
import type { Structure } from '../structure/structure.ts';
import { type DealPlan, dealPlan, type Holding, type Scenario } from './integrand.ts';

export interface Market {
  curve: Curve;
  rateModel: RateModelSpec;
  prepayment: PrepaymentPlan;
}

/** The rate model's own curve if it makes one, and otherwise the deal's, if it has one. */
export function curveOf({ curve, rateModel }: Pick<DealTerms, 'curve' | 'rateModel'>): Curve | undefined {
  return (rateModel && RATE_MODELS[rateModel.type].curve?.(rateModel)) ?? (curve && buildCurve(curve));
}

export function marketOf(deal: DealTerms): Market {
  const { rateModel, prepayment } = deal;
  const curve = curveOf(deal);
  if (curve && rateModel && prepayment) return { curve, rateModel, prepayment: planPrepayment(prepayment, deal) };
  const missing = [
    !curve && 'curve: a simulation needs a curve. Import one, or add {"type": "flat", "ratePct": 4.5}.',
    !rateModel &&
      'rateModel: a simulation needs a rate model. Add one, such as {"type": "hull-white", "meanReversion": 0.03, "volatilityPct": 1}.',
    !prepayment && 'prepayment: a simulation needs a prepayment model. Add one, such as {"type": "richard-roll"}.',
  ];
  throw new InputError(missing.filter(Boolean).join('\n'));
}

export function scenarioOf({ times }: Structure, { curve, rateModel, prepayment }: Market): Scenario {
  const rates = RATE_MODELS[rateModel.type].plan(rateModel, curve, times.length);
  return { rates, prepayment, discounts: times.map((time, k) => Math.exp(curve(time) + rates.logScales[k + 1])) };
}

/** The part of month 1's interest that belongs to the seller. */
export function accruedInterest(settlement: string, firstInterest: number): number {
  return (firstInterest * accruedDays(settlement)) / 30;
}

function atSpread({ waterfall }: Structure, oas = 0): Holding[] {
  return waterfall.instruments.map((_, instrument) => ({ instrument, oas }));
}

/** `curve` is the first scenario's. */
export function dealSubject(
  structure: Structure,
  curve: Curve,
  scenarios: Scenario[],
  holdings: Holding[],
  keep?: DealPlan['keep'],
): Subject {
  const { deal, waterfall, times } = structure;
  const [first] = project(
    { ...waterfall, months: 1, schedules: waterfall.schedules.slice(0, waterfall.schedules.length / waterfall.months) },
    {
      ...atSpeeds(deal, 'cpr', [0]),
      indexLevels: [forwardIndex(curve, 0)],
    },
  );
  const instruments = holdings.map(({ instrument }) => {
    const { name, face } = waterfall.instruments[instrument];
    return { name, face, accrued: accruedInterest(deal.settlement, first.instruments[instrument].interest[0]) };
  });
  const lead = Math.max(
    0,
    instruments.findIndex(({ name }) => name === 'collateral'),
  );
  return { integrand: dealPlan({ waterfall, times, scenarios, holdings, keep }), instruments, lead };
}

/** Every instrument of the deal in its own market. */
export function wholeDeal(structure: Structure, market: Market, oas = 0): Subject {
  return dealSubject(structure, market.curve, [scenarioOf(structure, market)], atSpread(structure, oas));
}

export function cleanPrice({ face, accrued }: Subject['instruments'][number], value: number): number {
  return (100 * (value - accrued)) / face;
}

export function fullValue({ face, accrued }: Subject['instruments'][number], price: number): number {
  return (price * face) / 100 + accrued;
}
