import { type PrepaymentModel, steadyPlan } from './model.ts';

export const FASTEST_PSA = 10_000;

/** 100 PSA is a CPR that rises by 0.2% a month to 6%. */
export const psa: PrepaymentModel = {
  label: 'PSA',
  fields: [{ key: 'speed', label: 'Speed (% PSA)', min: 0, max: FASTEST_PSA }],
  example: { speed: 165 },
  plan: (spec, months) => ({ ...steadyPlan(months), level: 0.0006 * (spec.speed as number), rampMonths: 30 }),
};
