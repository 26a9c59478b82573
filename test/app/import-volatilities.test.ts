import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { EXAMPLES } from '../../app/examples/examples.ts';
import { FORMS, rowsOf } from '../support/forms.ts';
import { example, expectWithin, pasted, run, runOnBytes } from '../support/helpers.ts';

/** QuantLib 1.29's Jamshidian prices at a = 0.05 and σ = 1.1%, as normal volatilities of actual/360 swaps. */
const ROWS = rowsOf(readFileSync(example('swaption-vols.csv'), 'utf8'));
const deal = EXAMPLES['four-class'];
const textOf = (rows) => rows.map((row) => row.join(',')).join('\n');
const inUnits = (write) => textOf(ROWS.map((row, r) => row.map((cell, c) => (r && c ? write(Number(cell)) : cell))));
const fitOf = (text, request = {}) => run('calibrate', { deal, file: pasted(text), ...request });

function expectQuantLibs({ rateModel, rmseBp, residuals }) {
  expectWithin(rateModel.meanReversion, 0.05, 0.002);
  expectWithin(rateModel.volatilityPct, 1.1, 0.001);
  expect([rmseBp < 0.3, residuals.length]).toEqual([true, 30]);
}

test("the fit finds QuantLib's parameters, and the same in every form", async () => {
  const clean = await fitOf(textOf(ROWS));
  expectQuantLibs(clean);
  for (const [form, write] of Object.entries(FORMS))
    await expect(runOnBytes('calibrate', write(ROWS), { deal }), form).resolves.toMatchObject({
      residuals: clean.residuals,
    });
});

test('decimals, percentages, a missing corner, a transposed matrix and a list are read', async () => {
  const flipped = ROWS[0].map((_, c) => ROWS.map((row, r) => (r || c ? row[c] : 'Tenor/Expiry')));
  const list = [
    ['Expiry', 'Tenor', 'Vol'],
    ...ROWS.slice(1).flatMap((row) => row.slice(1).map((cell, c) => [row[0], ROWS[0][c + 1], cell])),
  ];
  for (const text of [
    inUnits((bp) => (bp / 1e4).toFixed(7)),
    inUnits((bp) => `${(bp / 100).toFixed(5)}%`),
    textOf(ROWS).replace('Expiry,', ''),
    textOf(flipped),
    textOf(list),
  ]) {
    expectQuantLibs(await fitOf(text));
  }
});

test('basis points a day are asked about, and lognormal volatilities are refused', async () => {
  const daily = inUnits((bp) => (bp / Math.sqrt(252)).toFixed(4));
  await expect(fitOf(daily)).rejects.toThrow(/--vol-units bp-daily/);
  expectQuantLibs(await fitOf(daily, { volUnits: 'bp-daily' }));
  await expect(fitOf(inUnits(() => '24%'))).rejects.toThrow(/lognormal/);
  await expect(fitOf(textOf(ROWS).replace(ROWS[2][3], 'oops'))).rejects.toThrow(/Row 3: the 2Yr into 5Y volatility/);
});

test('expiries may stand in any column beside remarks, and a volatility is never taken for one', async () => {
  expectQuantLibs(await fitOf(textOf(ROWS.map((row, r) => [...row.toReversed(), r ? 'checked' : 'Remarks']))));
  await expect(fitOf(textOf(ROWS).replace('1Yr', 'lYr'))).rejects.toThrow(/Row 2: "lYr" is not an expiry/);
  await expect(fitOf(textOf(ROWS.map((row) => row.slice(1))))).rejects.toThrow(/No volatility matrix/);
});

test('strikes between the rows or in a second matrix are passed over, and a pair given twice is refused', async () => {
  const strikes = ROWS[0].map((_, c) => (c ? 3.6 : 'Strike'));
  expectQuantLibs(await fitOf(textOf(ROWS.flatMap((row, r) => (r ? [row, strikes] : [row])))));
  expectQuantLibs(await fitOf(`${textOf(ROWS)}\n\nATM strikes\n${inUnits(() => 3.6)}`));
  await expect(fitOf(textOf([...ROWS, strikes.with(0, ROWS[1][0])]))).rejects.toThrow(/is given twice/);
});

test('a corner that could label either side is asked about, and a lognormal title is believed', async () => {
  const flipped = textOf(ROWS[0].map((_, c) => ROWS.map((row, r) => (r || c ? row[c] : 'Swap Tenor'))));
  await expect(fitOf(flipped)).rejects.toThrow(/--expiries down or --expiries across/);
  expectQuantLibs(await fitOf(flipped, { expiries: 'across' }));
  await expect(fitOf(`Black lognormal vols\n${inUnits(() => 48)}`)).rejects.toThrow(/lognormal/);
});
