// The steps from one market to another. Each changes one cause, and keeps those before it changed.

import { forwardSignal } from '../../../engine/market/rates/signals.ts';
import { curveOf } from '../../../engine/mortgage/analytics/market.ts';
import type { PrepaymentSpec } from '../../../engine/mortgage/collateral/prepayment/model.ts';
import type { MarketFile } from '../../deal/market-file.ts';
import { compact } from '../../deal/references.ts';

export const CAUSES = {
  time: 'Time',
  curve: 'Curve',
  volatility: 'Volatility',
  mortgageRate: 'Mortgage spread',
  model: 'Model',
  oas: 'OAS',
};
export type Cause = keyof typeof CAUSES;

/** Those that need the paths run again. A change of OAS does not. */
export type MarketCause = Exclude<Cause, 'oas'>;

type Models = Pick<MarketFile, 'curve' | 'rateModel' | 'prepayment'>;

/** The fields of a model that describe the market, and not a view of it. */
const MORTGAGE_FIELDS = ['mortgageRatePct', 'mortgageRateHistoryPct', 'mortgageSpreadPct', 'mortgageSpreadShiftBp'];
const CURVE_FIELDS = ['shortRatePct', 'longRatePct'];

/** `spec`, with these fields as `other` has them, if the two are of one type. */
function taking<Spec extends { type: string }>(
  spec: Spec | undefined,
  other: Spec | undefined,
  fields: string[],
): Spec | undefined {
  if (!spec || other?.type !== spec.type) return spec;
  return compact({ ...spec, ...Object.fromEntries(fields.map((field) => [field, other[field as keyof Spec]])) });
}

/** As in `risk`, a mortgage rate keeps its spread to the curve. */
function changing(before: Models, change: Models): Models {
  const after = { ...before, ...change };
  const [from, to] = [curveOf(before), curveOf(after)];
  const { prepayment } = before;
  if (!from || !to || typeof prepayment?.mortgageRatePct !== 'number') return after;
  const movedPct = 100 * (forwardSignal(to, 'blend', 0) - forwardSignal(from, 'blend', 0));
  const mortgageRatePct = movedPct
    ? Number((prepayment.mortgageRatePct + movedPct).toFixed(10))
    : prepayment.mortgageRatePct;
  // With no history, today's rate stands for the past, which the curve does not move.
  const past = movedPct ? { mortgageRateHistoryPct: [prepayment.mortgageRatePct] } : {};
  return { ...after, prepayment: { ...past, ...compact(prepayment), mortgageRatePct } };
}

/** A list by month that the later market leaves as it was has moved on with time. */
function laterPrepayment(
  first: PrepaymentSpec | undefined,
  aged: PrepaymentSpec | undefined,
  given: PrepaymentSpec,
): PrepaymentSpec {
  const unchanged = (field: string): boolean => JSON.stringify(first?.[field]) === JSON.stringify(given[field]);
  return taking(given, aged, ['mortgageRateHistoryPct', 'cprPct'].filter(unchanged)) as PrepaymentSpec;
}

/** The market after each cause. `aged` is the `first` market once time has passed, and what `to` does not give carries on. */
export function stagesOf(first: Models, aged: Models, to: Models): Record<MarketCause, Models> {
  const time = { curve: aged.curve, rateModel: aged.rateModel, prepayment: aged.prepayment };
  const curve = changing(time, {
    curve: to.curve ?? time.curve,
    rateModel: taking(time.rateModel, to.rateModel, CURVE_FIELDS),
  });
  const volatility = changing(curve, { rateModel: to.rateModel ?? curve.rateModel });
  const prepayment = to.prepayment
    ? laterPrepayment(first.prepayment, time.prepayment, to.prepayment)
    : volatility.prepayment;
  const mortgageRate = { ...volatility, prepayment: taking(volatility.prepayment, prepayment, MORTGAGE_FIELDS) };
  return { time, curve, volatility, mortgageRate, model: { ...volatility, prepayment } };
}
