import { clamp, mul, mulAdd } from '../../../lanes/arithmetic.ts';
import { atan } from '../../../lanes/functions.ts';
import type { PrepaymentModel } from './model.ts';

type Spec = Record<'k1' | 'k2' | 'k3' | 'k4', number>;

/** Paskov's model: SMM = k1 + k2 atan(k3 i + k4), where i is the one-month rate as a decimal a month. */
export const arctangent: PrepaymentModel<Spec> = {
  label: 'Arctangent (Paskov)',
  note: 'It is a test problem for sampling methods, not fitted to any loans.',
  fields: [
    { key: 'k1', label: 'K1, the middle SMM', min: -1, max: 1 },
    { key: 'k2', label: 'K2, the swing', min: -1, max: 1 },
    { key: 'k3', label: 'K3, the slope', min: -50_000, max: 50_000 },
    { key: 'k4', label: 'K4, the shift', min: -1000, max: 1000 },
  ],
  example: { k1: 0.04, k2: 0.0222, k3: -1500, k4: 3 },
  rates: ['index'],
  incentive: { rate: 'index', lag: () => 0, curve: atan, shift: ({ k4 }) => k4, slope: ({ k3 }) => k3 / 12 },
  smm({ given, incentive, speed }) {
    const [middle, swing] = [given(({ k1 }) => k1), given(({ k2 }) => k2)];
    return clamp(mulAdd(mul(swing, speed), incentive(), mul(middle, speed)), 0, 1);
  },
};
