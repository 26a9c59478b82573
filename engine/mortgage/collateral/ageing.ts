import type { PrepaymentSpec } from './prepayment/model.ts';

/** A prepayment model some months on, in which the mortgage rate has stood `movedPct` from where it was. */
export function specAfter(spec: PrepaymentSpec, months: number, _movedPct: number): PrepaymentSpec {
  const series = spec.cprPct;
  return Array.isArray(series) ? { ...spec, cprPct: series.slice(Math.min(months, series.length - 1)) } : spec;
}
