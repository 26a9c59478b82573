// A model's formula on plain numbers, for charts of what it thinks.

import type { CollateralLine } from '../line.ts';
import { annualRate } from '../monthly-rate.ts';
import { type Incentive, incentiveOf, type Loans, type Month, type PrepaymentSpec } from './model.ts';
import { PREPAYMENT_MODELS } from './models.ts';

/** The CPR of a line in a month, with its state as at settlement and every market rate at one level. */
export function cprAt(spec: PrepaymentSpec, line: CollateralLine, month: Month, rate: number): number {
  const model = PREPAYMENT_MODELS[spec.type];
  const loans: Loans<PrepaymentSpec> = {
    given: (of) => of(spec, line),
    monthly: (of) => of(spec, month),
    state: (start) => ({ value: start(spec, line) }),
    rate: () => rate,
    incentive: () => incentiveOf(model.incentive as Incentive<PrepaymentSpec>, loans),
    age: line.ageMonths + month.month,
    wacPct: line.wacPct,
    left: 1,
    speed: 1,
  };
  return annualRate(model.smm(loans) as number);
}
