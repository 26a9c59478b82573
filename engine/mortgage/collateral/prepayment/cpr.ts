import { range } from '../../../numerics/arrays.ts';
import { type PrepaymentModel, steadyPlan } from './model.ts';

export const cpr: PrepaymentModel = {
  label: 'CPR',
  fields: [{ key: 'cprPct', label: 'CPR (%), constant or by month', min: 0, max: 100, size: 'series' }],
  example: { cprPct: 8 },
  plan(spec, months) {
    const series = [spec.cprPct as number | number[]].flat();
    return {
      ...steadyPlan(months),
      level: 1,
      monthly: range(months).map((k) => series[Math.min(k, series.length - 1)] / 100),
    };
  },
};
