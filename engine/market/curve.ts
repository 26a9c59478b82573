/** The log of the discount factor, by years from settlement. */
export type Curve = (years: number) => number;

/** Linear between nodes, from zero at time zero; the last forward rate continues. The arrays may grow later. */
export function curveThrough(times: number[], logDiscounts: number[]): Curve {
  return (years) => {
    let low = 0;
    for (let high = times.length - 1; low < high; ) {
      const middle = (low + high) >> 1;
      if (times[middle] < years) low = middle + 1;
      else high = middle;
    }
    const from = low ? times[low - 1] : 0;
    const start = low ? logDiscounts[low - 1] : 0;
    return start + ((logDiscounts[low] - start) * (years - from)) / (times[low] - from);
  };
}

/** Each continuously compounded forward rate holds up to its time. */
export function curveOfForwards(times: number[], rates: number[]): Curve {
  const logDiscounts: number[] = [];
  for (const [i, time] of times.entries())
    logDiscounts.push((logDiscounts[i - 1] ?? 0) - rates[i] * (time - (times[i - 1] ?? 0)));
  return curveThrough(times, logDiscounts);
}

export function zeroRate(curve: Curve, years: number): number {
  return -curve(years) / years;
}

export function forwardRate(curve: Curve, from: number, to: number): number {
  return (curve(from) - curve(to)) / (to - from);
}

/** The value of one a year, paid every `period` years counting back from maturity, with a short first period. */
export function annuity(curve: Curve, years: number, period: number): number {
  let total = 0;
  for (let i = 0; i < years / period - 1e-9; i++)
    total += Math.min(period, years - i * period) * Math.exp(curve(years - i * period));
  return total;
}

/** Semiannual, and so simple interest up to six months. */
export function parYield(curve: Curve, years: number): number {
  return -Math.expm1(curve(years)) / annuity(curve, years, 0.5);
}

/** Adds `shift(years)` to every zero rate. */
export function shifted(curve: Curve, shift: (years: number) => number): Curve {
  return (years) => curve(years) - shift(years) * years;
}
