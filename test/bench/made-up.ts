// A market and books of pools for the benchmark, so that it needs no files from outside the project.

import { range } from '../../engine/numerics/arrays.ts';
import { uniforms } from '../support/random.ts';

const PAR_PCT = { '3M': 4.4, '1Y': 4.2, '2Y': 4.25, '5Y': 4.4, '10Y': 4.6, '20Y': 4.85, '30Y': 4.8 };

/** Mortgage rates fell for years, and then doubled, so there are deep discounts and burnt-out premiums. */
export const MARKET = {
  date: '2024-12-31',
  curve: {
    type: 'par',
    date: '2024-12-31',
    points: Object.entries(PAR_PCT).map(([tenor, ratePct]) => ({ tenor, ratePct })),
  },
  rateModel: { type: 'hull-white', meanReversion: 0.02, volatilityPct: 1.05 },
  prepayment: {
    type: 'agency',
    mortgageRatePct: 6.85,
    mortgageRateHistoryPct: range(360).map((month) =>
      Number((month < 324 ? 8 - (5 * month) / 324 : Math.min(6.85, 3 + (month - 324) / 3)).toFixed(2)),
    ),
  },
};

/** A table of seasoned fixed-rate pools, three in ten of 15 years and one in eight Ginnie Mae's. Hardly any two are alike. */
export function poolsTable(count) {
  const random = uniforms(1);
  const rows = range(count).map((i) => {
    const kind = random();
    const [program, term] =
      kind < 0.3 ? ['UMBS', 15] : [kind < 0.87 ? 'UMBS' : kind < 0.96 ? 'Ginnie I' : 'Ginnie II', 30];
    const coupon = term === 15 ? 1.5 + Math.floor(6 * random()) / 2 : 2 + Math.floor(11 * random()) / 2;
    const wac = coupon + (program === 'Ginnie I' ? 0.5 : 0.35 + 0.6 * random());
    const age = Math.floor(coupon > 5 ? 30 * random() : 24 + 130 * random() ** 2);
    const wam = 12 * term - age - Math.floor(8 * random());
    const price = 100 + (coupon - 5.8) * (coupon > 5.8 ? 2.7 : Math.min(5.6, wam / 45));
    const [loanSize, face] = [5000 * Math.floor(17 + 72 * random()), 1e4 * Math.ceil(900 * random())];
    return [`P${i + 1}`, program, term, coupon, wac.toFixed(3), wam, age, loanSize, face, price.toFixed(3)].join();
  });
  return ['Name,Program,Term,Coupon,WAC,WAM,Age,Loan size,Current face,Price', ...rows].join('\n');
}
