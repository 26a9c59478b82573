import { div, mul } from '../../../lanes/arithmetic.ts';
import { monthlyRate } from '../monthly-rate.ts';
import type { PrepaymentModel } from './model.ts';

export const cpr: PrepaymentModel<{ cprPct: number | number[] }> = {
  label: 'CPR',
  note: 'It is a fixed speed, which does not respond to rates.',
  fields: [{ key: 'cprPct', label: 'CPR (%), constant or by month', min: 0, max: 100, size: 'series' }],
  example: { cprPct: 8 },
  rates: [],
  smm({ monthly, speed }) {
    const pct = monthly(({ cprPct }, { month }) =>
      Array.isArray(cprPct) ? cprPct[Math.min(month, cprPct.length) - 1] : cprPct,
    );
    return monthlyRate(div(mul(pct, speed), 100));
  },
  aged: (spec, months) =>
    Array.isArray(spec.cprPct)
      ? { ...spec, cprPct: spec.cprPct.slice(Math.min(months, spec.cprPct.length - 1)) }
      : spec,
};
