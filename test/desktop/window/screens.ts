import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { EXAMPLES } from '../../../app/examples/examples.ts';
import { example, written } from '../../support/helpers.ts';
import { test } from '../../support/shared-window.ts';
import { button, field, fixPaths, goTo, startOn, startRoughlyOn, untilCurrent } from '../../support/windows.ts';
import { expectAccessible } from '../accessible.ts';
import { paste } from '../main-flow.ts';

test('the other screens work, and pass the accessibility check in the dark theme', async ({ window }) => {
  const { page } = window;
  const see = async (text) => {
    await untilCurrent(page);
    await page.getByText(text).first().waitFor();
    await expectAccessible(page);
  };
  await startRoughlyOn(page, 'Classes');
  await fixPaths(page, 512);
  await window.menu('settings');
  await field(page, 'Theme').selectOption('Dark');
  await button(page, 'Done').click();
  await see('Key-rate durations');
  await goTo(page, 'Cash flows');
  await field(page, 'Market price').fill('100');
  await see('Z-spread (bp)');
  await button(page, 'Monthly flows').click();
  await see('1,215,625.00');
  await goTo(page, 'Classes');
  await button(page, 'Horizon').click();
  await see('Price at the horizon');
  await button(page, 'Change').click();
  await see('Change (points)');
  await goTo(page, 'Rate models');
  await see('Two-factor Gaussian');
  await goTo(page, 'Path constructions');
  await expectAccessible(page);
  await goTo(page, 'Understand');
  await see('The path that each coordinate makes');
  await button(page, 'Points').click();
  await see('L2 star discrepancy');
  await button(page, 'Effective dimension').click();
  await field(page, 'Study').selectOption('asian-option');
  await button(page, 'Analyse').click();
  await see('Choosing λ');
  await goTo(page, 'Positions');
  await window.open(example('book.csv'), () => button(page, 'Open…').click());
  await see('83,000,000');
  await startOn(page, 'Futures', 'long-bond-1999');
  await paste(field(page, 'Maturity, bond 20'), '15-Nov-22\t7.625\n2/15/2023\t7.125');
  await see('7.125% 2023-02-15');
  expect(window.errors).toEqual([]);
});

test('imports ask what is unclear, preview, and can be undone', async ({ window }) => {
  const { page } = window;
  await startRoughlyOn(page, 'Structure');
  await button(page, 'Import loan tape…').click();
  await field(page, 'Or paste the table').fill('Owed\tRate\tWAM\n250,000\t6.5\t300\n150,000\t6.5\t300');
  await field(page, 'Current balance').selectOption('Owed');
  await page.getByText('needs a servicing fee').waitFor();
  await field(page, 'Servicing fee (%)').fill('0.5');
  await page.getByRole('cell', { name: '400,000.00' }).waitFor();
  expect(await field(page, 'Balance, line 1').inputValue()).toBe('400,000,000');
  await button(page, 'Replace the collateral').click();
  expect(await field(page, 'Balance, line 1').inputValue()).toBe('400,000');
  await window.menu('undo');
  expect(await field(page, 'Balance, line 1').inputValue()).toBe('400,000,000');

  await goTo(page, 'Curve and volatility');
  await button(page, 'Calibrate to swaptions…').click();
  await field(page, 'Or paste the table').fill(readFileSync(example('swaption-vols.csv'), 'utf8'));
  await button(page, 'Use this model').click();
  expect(Number(await field(page, 'Volatility (% a year)').inputValue())).toBeCloseTo(1.1, 2);
  await button(page, 'Import curve…').click();
  await field(page, 'Or paste the table').fill('2Y 0.036\n30Y 0.0475');
  await page.getByRole('button', { name: /^Decimal/ }).click();
  await button(page, 'Use this curve').click();
  expect(await field(page, 'Rate (%), point 2').inputValue()).toBe('4.75');
});

test('a paste goes by its headings, and rules follow a name that was cleared first', async ({ window }) => {
  const { page } = window;
  await startRoughlyOn(page, 'Structure');
  await paste(field(page, 'Balance, line 1'), 'Balance\tWALA\tWAM\tState\n400mm\t8\t350\tOH');
  await page.getByText('were left out: State').waitFor();
  expect(await field(page, 'WAM (months), line 1').inputValue()).toBe('350');
  expect(await field(page, 'Age (months), line 1').inputValue()).toBe('8');
  await field(page, 'Name, class 2').fill('');
  await field(page, 'Deal name').focus();
  await field(page, 'Name, class 2').fill('Second');
  await page.getByRole('cell', { name: 'Second', exact: true }).last().waitFor();
  expect(await page.locator('.field-error').count()).toBe(0);
});

test('a deal at the limits can be edited', async ({ window, folder }) => {
  const { page } = window;
  const tranches = Array.from({ length: 200 }, (_, i) => ({ name: `C${i}`, balance: 2500, couponPct: 5 }));
  const collateral = Array.from({ length: 500 }, () => ({
    balance: 1000,
    wacPct: 6,
    netCouponPct: 5,
    wamMonths: 480,
    ageMonths: 0,
  }));
  const deal = {
    ...EXAMPLES['pass-through'],
    collateral,
    tranches,
    simulation: { paths: 16 },
    principal: { sequential: tranches.map(({ name }) => name) },
  };
  await goTo(page, 'Structure');
  await window.open(written(folder, 'large.json', deal), () => button(page, 'Open…').click());
  await field(page, 'Name, class 100').fill('Renamed');
  await page.getByRole('cell', { name: 'Renamed', exact: true }).last().waitFor();
  await goTo(page, 'Classes');
  await field(page, 'Market price of Renamed').waitFor();
  expect(window.errors).toEqual([]);
});
