import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EXAMPLES } from '../../app/examples/examples.ts';
import { buildCurve } from '../../engine/market/bootstrap.ts';
import { accruedDays, paymentDate, paymentTime } from '../../engine/market/dates.ts';
import { parseTenor } from '../../engine/market/tenor.ts';
import { range } from '../../engine/numerics/arrays.ts';
import { pchip } from '../../engine/numerics/pchip.ts';
import { expectWithin } from '../support/helpers.ts';

const YEARS = {
  '1M': 1 / 12,
  '3M': 0.25,
  '6M': 0.5,
  '9M': 0.75,
  '1Y': 1,
  '18M': 1.5,
  '2Y': 2,
  '5Y': 5,
  '7Y': 7,
  '10Y': 10,
  '30Y': 30,
};

function bondPrice(curve, years, coupon, period) {
  let price = Math.exp(curve(years));
  for (let date = years; date > 1e-9; date -= period) price += coupon * Math.min(period, date) * Math.exp(curve(date));
  return price;
}

/** What each kind of quote says, as a figure that must be zero. */
const MISFITS = {
  par: (curve, years, rate) => bondPrice(curve, years, rate, 0.5) - 1,
  swap: (curve, years, rate) => bondPrice(curve, years, (rate * 365) / 360, 1) - 1,
  zero: (curve, years, rate) => curve(years) + rate * years,
  forward: (curve, years, rate) => (curve(years - 0.05) - curve(years)) / 0.05 - rate,
};

test.each(Object.keys(MISFITS))('a %s curve reprices its inputs to 1e-10', (type) => {
  const quotes = fc.tuple(
    fc.subarray(Object.keys(YEARS), { minLength: 1 }),
    fc.integer({ min: -100, max: 700 }),
    fc.array(fc.integer({ min: -40, max: 40 }), { minLength: 11, maxLength: 11 }),
  );
  fc.assert(
    fc.property(quotes, ([tenors, level, bumps]) => {
      const points = tenors.map((tenor, i) => ({ tenor, ratePct: (level + bumps[i]) / 100 }));
      const curve = buildCurve({ type, points });
      for (const { tenor, ratePct } of points)
        expectWithin(MISFITS[type](curve, YEARS[tenor], ratePct / 100), 0, 1e-10, tenor);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test("the Treasury's curve of 26 September 2025 gives the zero rates of a separate NumPy model", () => {
  const curve = buildCurve(EXAMPLES['pass-through'].curve);
  const zeros = { 1: 3.63529, 2: 3.59606, 4: 3.67129, 10: 4.21709, 15: 4.64175, 25: 4.88849, 30: 4.87365 };
  for (const [years, ratePct] of Object.entries(zeros))
    expectWithin((-100 * curve(Number(years))) / Number(years), ratePct, 1e-4);
  expectWithin(curve(40) - curve(39), 2 * (curve(30) - curve(29.5)), 1e-12);
});

test('the interpolation never overshoots a step', () => {
  const values = range(401).map((i) => pchip([0, 1, 2, 3, 4], [0, 0, 1, 1, 1])(i / 100));
  expect(values).toEqual(values.toSorted((a, b) => a - b));
  expect([values[0], values[400]]).toEqual([0, 1]);
});

test('month ends count as the 30th', () => {
  expect(['2025-01-31', '2024-02-29', '2024-02-28', '2025-02-28', '2025-03-01'].map(accruedDays)).toEqual([
    29, 29, 27, 29, 0,
  ]);
  expect(paymentTime('1999-03-01', 14)(1)).toBe(44 / 360);
  expect(paymentDate('2025-12-31', 24, 2)).toBe('2026-02-25');
});

test('tenors are read in their usual spellings', () => {
  const labels = [
    '1.5 Month',
    '1.5 Mo',
    '18 MO',
    '2 YR',
    '10-year',
    '1 WK',
    '1Y6M',
    'O/N',
    '10',
    'Y',
    '0M',
    '101Y',
  ].map((text) => parseTenor(text)?.label);
  expect(labels).toEqual([
    '1.5M',
    '1.5M',
    '18M',
    '2Y',
    '10Y',
    '1W',
    '18M',
    '1D',
    undefined,
    undefined,
    undefined,
    undefined,
  ]);
});
