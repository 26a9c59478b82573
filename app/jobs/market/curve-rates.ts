import { type Curve, forwardRate, parYield, zeroRate } from '../../../engine/market/curve.ts';
import { range } from '../../../engine/numerics/arrays.ts';
import { type Chart, chart, type Table, table } from '../../report/model.ts';

export interface CurveRates {
  tenor: string;
  years: number;
  parPct: number;
  zeroPct: number;
  /** Over the month that ends at the tenor. */
  forwardPct: number;
  discountFactor: number;
}

/** Monthly for a year, and then half-yearly to thirty. */
export function curveRates(curve: Curve): CurveRates[] {
  return range(361)
    .filter((months) => months && (months < 12 || months % 6 === 0))
    .map((months) => {
      const years = months / 12;
      return {
        tenor: months % 12 ? `${months}M` : `${years}Y`,
        years,
        parPct: 100 * parYield(curve, years),
        zeroPct: 100 * zeroRate(curve, years),
        forwardPct: 100 * forwardRate(curve, years - 1 / 12, years),
        discountFactor: Math.exp(curve(years)),
      };
    });
}

export function yearly(rates: CurveRates[]): CurveRates[] {
  return rates.filter(({ years }) => Number.isInteger(years));
}

export function ratesChart(rates: CurveRates[]): Chart {
  const x = rates.map(({ years }) => years);
  const kinds = [
    ['Par', 'parPct'],
    ['Zero', 'zeroPct'],
    ['Forward', 'forwardPct'],
  ] as const;
  return chart(
    'Par, zero and forward rates',
    'line',
    'Maturity (years)',
    'Rate (%)',
    kinds.map(([name, key]) => ({ name, x, y: rates.map((each) => Number(each[key].toFixed(8))) })),
  );
}

export function ratesTable(rates: CurveRates[]): Table {
  return table(
    'Bootstrapped curve',
    yearly(rates),
    [
      ['Tenor', undefined, (each) => each.tenor],
      ['Par (%)', 4, (each) => each.parPct],
      ['Zero (%)', 4, (each) => each.zeroPct],
      ['Forward (%)', 4, (each) => each.forwardPct],
      ['Discount factor', 6, (each) => each.discountFactor],
    ],
    { note: 'Par yields are semiannual. Zero and forward rates are continuously compounded.' },
  );
}
