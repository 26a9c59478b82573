import { InputError } from '../errors.ts';
import { range } from '../numerics/arrays.ts';
import { pchip } from '../numerics/pchip.ts';
import { recent } from '../numerics/recent.ts';
import { findRootNear } from '../numerics/roots.ts';
import { annuity, type Curve, curveOfForwards, curveThrough } from './curve.ts';
import { parseTenor, type Tenor } from './tenor.ts';

export interface CurvePoint {
  tenor: string;
  ratePct: number;
}

export type QuotedType = keyof typeof CURVE_TYPES;
export type CurveSpec = ({ type: 'flat'; ratePct: number } | { type: QuotedType; points: CurvePoint[] }) & {
  /** The day that the rates were quoted. */
  date?: string;
};

/** Each node in turn is set so that its coupon instrument is worth par. */
function bootstrap(maturities: number[], coupons: number[], period: number): Curve {
  const times: number[] = [];
  const logDiscounts: number[] = [];
  const curve = curveThrough(times, logDiscounts);
  for (const [i, years] of maturities.entries()) {
    const guess = (logDiscounts[i - 1] ?? 0) - coupons[i] * (years - (times[i - 1] ?? 0));
    times.push(years);
    const excess = (trial: number): number => {
      logDiscounts[i] = trial;
      return coupons[i] * annuity(curve, years, period) + Math.exp(trial) - 1;
    };
    const root = findRootNear(excess, guess, 0.01, guess - 30, guess + 30);
    if (root === undefined) {
      throw new InputError(
        `curve: no positive discount factor fits the rate at ${Number(years.toFixed(2))} years. Check that rate and those before it for a slip.`,
      );
    }
    logDiscounts[i] = root;
  }
  return curve;
}

function parCurve(times: number[], rates: number[]): Curve {
  // Bills shape the interpolation only when there is no six-month yield to start it from.
  const first = Math.max(0, times.indexOf(0.5));
  const yieldAt = pchip(times.slice(first), rates.slice(first));
  const halfYears = range(Math.floor(2 * times[times.length - 1])).map((i) => (i + 1) / 2);
  const nodes = [...times, ...halfYears.filter((half) => times.every((time) => Math.abs(time - half) > 1e-6))].sort(
    (a, b) => a - b,
  );
  return bootstrap(
    nodes,
    nodes.map((node) => rates[times.indexOf(node)] ?? yieldAt(node)),
    0.5,
  );
}

interface CurveType {
  label: string;
  build(times: number[], rates: number[]): Curve;
}

export const CURVE_TYPES = {
  par: { label: 'Par yields (semiannual)', build: parCurve },
  zero: {
    label: 'Zero rates (continuous)',
    build: (times, rates) =>
      curveThrough(
        times,
        times.map((time, i) => -rates[i] * time),
      ),
  },
  forward: { label: 'Forward rates (continuous)', build: curveOfForwards },
  swap: {
    label: 'SOFR swap rates (annual, actual/360)',
    build: (times, rates) =>
      bootstrap(
        times,
        rates.map((rate) => (rate * 365) / 360),
        1,
      ),
  },
} satisfies Record<string, CurveType>;

export function tenorYears(tenor: string): number {
  return (parseTenor(tenor) as Tenor).years;
}

const built = recent<Curve>(8);

export function buildCurve(spec: CurveSpec): Curve {
  return built(JSON.stringify(spec), () => curveFrom(spec));
}

function curveFrom(spec: CurveSpec): Curve {
  if (spec.type === 'flat') {
    const slope = -spec.ratePct / 100;
    return (years) => slope * years;
  }
  const points = spec.points
    .map(({ tenor, ratePct }) => [tenorYears(tenor), ratePct / 100])
    .sort((a, b) => a[0] - b[0]);
  return CURVE_TYPES[spec.type].build(
    points.map(([years]) => years),
    points.map(([, rate]) => rate),
  );
}
