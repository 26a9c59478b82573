import { sum } from '../../engine/numerics/arrays.ts';

export const cash = ({ principal, interest }) => principal.map((paid, k) => paid + interest[k]);
export const added = (series) => series[0].map((_, k) => sum(series.map((each) => each[k])));
/** The second may end sooner, and is then nothing. */
export const widestGap = (a, b) => Math.max(0, ...a.map((each, k) => Math.abs(each - (b[k] ?? 0))));
