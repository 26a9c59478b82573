import { div, min, mul } from '../../../lanes/arithmetic.ts';
import type { Lanes } from '../../../lanes/trace.ts';
import { monthlyRate } from '../monthly-rate.ts';
import type { PrepaymentModel } from './model.ts';

export const FASTEST_PSA = 10_000;

/** 100 PSA is a CPR that rises by 0.2% a month to 6%. */
export function psaCpr(speed: Lanes, age: Lanes): Lanes {
  return div(mul(speed, min(age, 30)), 50_000);
}

export const psa: PrepaymentModel<{ speed: number }> = {
  label: 'PSA',
  note: 'It is a market convention for quoting speeds, which does not respond to rates.',
  fields: [{ key: 'speed', label: 'Speed (% PSA)', min: 0, max: FASTEST_PSA }],
  example: { speed: 165 },
  rates: [],
  smm: ({ given, speed, age }) =>
    monthlyRate(
      psaCpr(
        mul(
          given((spec) => spec.speed),
          speed,
        ),
        age,
      ),
    ),
};
