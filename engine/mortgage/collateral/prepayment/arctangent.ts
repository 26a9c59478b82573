import { type PrepaymentModel, steadyPlan } from './model.ts';

/** Paskov's model: SMM = k1 + k2 atan(k3 i + k4), where i is the one-month rate as a decimal a month. */
export const arctangent: PrepaymentModel = {
  label: 'Arctangent (Paskov)',
  fields: [
    { key: 'k1', label: 'K1, the middle SMM', min: -1, max: 1 },
    { key: 'k2', label: 'K2, the swing', min: -1, max: 1 },
    { key: 'k3', label: 'K3, the slope', min: -50_000, max: 50_000 },
    { key: 'k4', label: 'K4, the shift', min: -1000, max: 1000 },
  ],
  example: { k1: 0.04, k2: 0.0222, k3: -1500, k4: 3 },
  plan: (spec, months) => ({
    ...steadyPlan(months),
    annual: false,
    level: spec.k1 as number,
    swing: spec.k2 as number,
    incentive: { signal: 'index', lag: 0, shift: spec.k4 as number, perWac: 0, slope: (spec.k3 as number) / 12 },
  }),
};
