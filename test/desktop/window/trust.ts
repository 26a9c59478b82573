import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { written } from '../../support/helpers.ts';
import { uniforms } from '../../support/random.ts';
import { test } from '../../support/shared-window.ts';
import { button, field, goTo, startRoughlyOn, untilCurrent } from '../../support/windows.ts';

/** A screen, a field on it, and its nth value. */
const PLACES = [
  ['Bond', 'Price', (n) => `100-${10 + (n % 20)}`],
  ['Bond', 'Original face', (n) => `${n + 2}mm`],
  ['Structure', 'Deal name', (n) => `Deal ${n}`],
  ['Structure', 'WAC (%), line 1', (n) => `7.${n}1`],
  ['Curve and volatility', 'Volatility (% a year)', (n) => `0.8${n}1`],
  ['Positions', 'Quote, position 2', (n) => `85.${n}1`],
  ['Bid list', 'WAC, position 1', (n) => `3.3${n}1`],
  ['Shocks', 'Twists (bp)', (n) => `${n + 1}`],
  ['Futures', 'Contract name', (n) => `Contract ${n}`],
];

test('random edits across screens are all undone, each where it was made, and all redone', async ({ window }) => {
  const { page } = window;
  await startRoughlyOn(page, 'Bond', 'pass-through');
  for (const screen of ['Bid list', 'Positions']) {
    await goTo(page, screen);
    await button(page, 'Try an example').click();
  }
  async function everything() {
    const values = [];
    for (const [screen, label] of PLACES) {
      await goTo(page, screen);
      values.push(await field(page, label).inputValue());
    }
    return values;
  }
  const [first, random, steps] = [await everything(), uniforms(28), []];
  for (let n = 0; n < 20; n++) {
    const [screen, label, value] = PLACES[Math.floor(random() * PLACES.length)];
    await goTo(page, screen);
    const before = await field(page, label).inputValue();
    await field(page, label).fill(value(n));
    await field(page, label).blur();
    steps.push({ screen, label, before, after: value(n) });
  }
  const last = await everything();
  async function take(command, { screen, label }, value) {
    await button(page, command).click();
    await page.getByRole('heading', { level: 1, name: screen }).waitFor();
    await page.getByText(command === 'Undo' ? /^Undid the change to / : /^Redid the change to /).waitFor();
    expect(await field(page, label).inputValue(), label).toBe(value);
  }
  for (const step of steps.toReversed()) await take('Undo', step, step.before);
  expect([await everything(), await button(page, 'Undo').isDisabled()]).toEqual([first, true]);
  for (const step of steps) await take('Redo', step, step.after);
  expect([await everything(), await button(page, 'Redo').isDisabled()]).toEqual([last, true]);
  expect(window.errors).toEqual([]);
});

test('a scaled model is named on other screens and in the report, and can be restored', async ({ window, folder }) => {
  const { page } = window;
  await startRoughlyOn(page, 'Bond', 'pass-through');
  await untilCurrent(page);
  const shipped = await field(page, 'OAS (bp)').inputValue();
  await goTo(page, 'Curve and volatility');
  await field(page, 'Refinancing (% of model)').fill('250');
  await goTo(page, 'Bond');
  await page.getByText(/^Model: .*250%/).waitFor();
  await untilCurrent(page);
  expect(await field(page, 'OAS (bp)').inputValue()).not.toBe(shipped);
  const csv = join(folder, 'bond.csv');
  await window.save(csv, () => button(page, 'Export CSV').click());
  expect(readFileSync(csv, 'utf8')).toMatch(/Prepayment model.*250%/);
  await button(page, 'Restore the shipped model').click();
  await expect.poll(() => field(page, 'OAS (bp)').inputValue(), { timeout: 60_000 }).toBe(shipped);
  expect(await page.getByText(/^Model: /).count()).toBe(0);
});

test("the mortgage rate follows the curve's date through the imported rates", async ({ window, folder }) => {
  const { page } = window;
  const weeks = Array.from({ length: 120 }, (_, k) =>
    new Date(Date.UTC(2024, 0, 4 + 7 * k)).toISOString().slice(0, 10),
  );
  const rates = weeks.map((date) => `${date},${date < '2026' ? 6.3 : 5.87}`);
  await startRoughlyOn(page, 'Curve and volatility', 'pass-through');
  await button(page, 'Import mortgage rates…').click();
  const file = written(folder, 'survey.csv', ['DATE,MORTGAGE30US', ...rates].join('\n'));
  await window.open(file, () => button(page, 'Choose a file…').click());
  await page.getByRole('dialog').getByRole('button', { name: /^Use / }).click();
  await field(page, 'Curve date').fill('2026-02-02');
  await page.getByText('The mortgage rate is now 5.87%').waitFor();
  expect(await field(page, '30-year mortgage rate today (%)').inputValue()).toBe('5.87');
  for (const date of ['2029-02-02', '2025-09-26']) await field(page, 'Curve date').fill(date);
  expect(await field(page, '30-year mortgage rate today (%)').inputValue()).toBe('6.3');
});

test('a book keeps its own market unless told, and opens again whatever its name', async ({ window, folder }) => {
  const [{ page }, path] = [window, join(folder, 'fund.json')];
  await goTo(page, 'Positions');
  await button(page, 'Try an example').click();
  await field(page, 'As of').fill('2025-13-01');
  await button(page, 'Save').click();
  await page.getByText('As of: "2025-13-01" is not a date').waitFor();
  await field(page, 'As of').fill('');
  await field(page, 'Market').selectOption('today');
  await button(page, 'Save').click();
  await page.getByRole('dialog').getByRole('button', { name: 'Cancel' }).click();
  await field(page, 'Market').selectOption('own');
  await page.getByText('Overview', { exact: true }).click();
  await field(page, 'Book name').fill('Fund [Q3]');
  await window.save(path, () => button(page, 'Save').click());
  await button(page, 'New').click();
  await window.open(path, () => button(page, 'Open…').click());
  await page.locator('.document-name', { hasText: 'Fund [Q3]' }).waitFor();
  await button(page, "The book's market, 2025-09-26").waitFor();
});
