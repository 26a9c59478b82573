// An analyst's day in real Electron, and the ways in which typed input was once lost.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { EXAMPLES } from '../../../app/examples/examples.ts';
import { SHIPPED } from '../../../engine/mortgage/collateral/prepayment/agency-shipped.ts';
import { commandJson, written } from '../../support/helpers.ts';
import { test } from '../../support/shared-window.ts';
import { button, field, goTo, startRoughlyOn, untilCurrent } from '../../support/windows.ts';
import { paste } from '../main-flow.ts';

const textOf = (page, label) => field(page, label).inputValue();

test("a pass-through is priced at a spread in five actions, in today's market", async ({ window, folder }) => {
  const { page } = window;
  await button(page, 'A pool').click();
  await field(page, 'Coupon (%)').fill('6');
  await field(page, 'WAC (%)').fill('6.9');
  await field(page, 'Age').fill('7');
  await field(page, 'I-spread (bp)').fill('125');
  // Leaving stops the run, and coming back must start it again.
  for (const screen of ['Library', 'Bond']) await goTo(page, screen);
  await untilCurrent(page);
  await page.getByText(/^Placeholder market/).waitFor();
  const market = written(folder, 'flat.market.json', {
    curve: { type: 'flat', ratePct: 4.25 },
    prepayment: { type: 'agency', version: 2, mortgageRatePct: 6.25 },
  });
  const { quotes } = await commandJson([
    'bond',
    '--coupon',
    6,
    '--wac',
    6.9,
    '--age',
    7,
    '--spread',
    125,
    '--market',
    market,
  ]);
  expect(await textOf(page, 'Price')).toBe(quotes.price.toFixed(4));
});

test('a re-quote runs no paths and moves no other class, and a book is made, saved and reopened', async ({
  window,
  folder,
}) => {
  await window.open(written(folder, 'cmo.deal.json', { ...EXAMPLES['four-class'], simulation: { paths: 2048 } }), () =>
    window.menu('open'),
  );
  const { page } = window;
  await page.getByText('cmo.deal.json', { exact: true }).waitFor();
  await goTo(page, 'Classes');
  await untilCurrent(page);
  const rowOf = (name) => page.getByRole('row').filter({ has: field(page, `Market price of ${name}`) });
  // A column of error bars is shown only while some class has one.
  const figuresOf = async (name) => (await rowOf(name).innerText()).split(/\t+/);
  const other = await figuresOf('C');
  // Every run of paths reports its progress, by a name for what it is doing.
  await field(page, 'State').evaluate((state) => {
    globalThis.states = [];
    new MutationObserver(() => globalThis.states.push(state.textContent)).observe(state, {
      subtree: true,
      characterData: true,
      childList: true,
    });
  });
  await field(page, 'Market price of A').focus();
  await paste(field(page, 'Market price of A'), '101-16\n102-08\n');
  await rowOf('B').getByRole('cell', { name: '102-08', exact: true }).last().waitFor();
  await untilCurrent(page);
  const states = await page.evaluate(() => globalThis.states);
  expect([states.length > 0, states.filter((text) => /Prices|Sensitivities|First look/.test(text))]).toEqual([
    true,
    [],
  ]);
  expect(await figuresOf('C')).toEqual(other);
  await field(page, 'Market price of A').press('Enter');
  expect(await field(page, 'Market price of B').evaluate((input) => input === document.activeElement)).toBe(true);

  await button(page, 'Add to book').click();
  await page.getByText('was added to the book').waitFor();
  await goTo(page, 'Positions');
  await button(page, 'Add row').click();
  await field(page, 'Security, position 2').and(page.locator(':focus')).waitFor();
  await field(page, 'Deal, position 2').fill(await textOf(page, 'Deal, position 1'));
  await field(page, 'Class, position 2').fill('D');
  await field(page, 'Current face, position 2').fill('2mm');
  await page.keyboard.press('Enter');
  await page.getByRole('row', { name: /^2 Total 3,000,000/ }).waitFor();
  await field(page, 'Quote, position 2').and(page.getByPlaceholder('Model')).waitFor();
  const book = join(folder, 'desk.book.json');
  await window.save(book, () => button(page, 'Save').click());
  await button(page, 'New').click();
  await window.open(book, () => button(page, 'Open…').click());
  expect(await textOf(page, 'Current face, position 2')).toBe('2,000,000');
  expect((await commandJson(['book', book, '--paths', 512])).totals).toMatchObject({ complete: true, face: 3e6 });
  expect(window.errors).toEqual([]);
});

test('no control discards or half-applies what was typed', async ({ window, folder }) => {
  const { page } = window;
  await startRoughlyOn(page, 'Curve and volatility', 'pac-floater');
  await field(page, 'Volatility (% a year)').fill('1.07');
  for (const [label, types] of [
    ['Curve type', ['flat', 'par']],
    ['Rate model type', ['two-factor', 'hull-white']],
  ])
    for (const type of types) await field(page, label).selectOption(type);
  expect([await textOf(page, 'Rate (%), point 14'), await textOf(page, 'Volatility (% a year)')]).toEqual([
    '4.77',
    '1.07',
  ]);

  await goTo(page, 'Structure');
  const coupon = field(page, 'Coupon (%), class 4');
  const typed = await coupon.inputValue();
  expect(typed).toMatch(/1%.*cap 8/);
  await coupon.click();
  await page.keyboard.type('5');
  await page.keyboard.press('Escape');
  expect(await coupon.inputValue()).toBe(typed);

  await field(page, 'WAC (%), line 1').fill('690bp');
  await field(page, 'Balance, line 1').fill('130m');
  await page.getByText(/130mm/).first().waitFor();
  await page.keyboard.press('Escape');
  await field(page, 'Settlement').fill('03/04/2025');
  await page
    .getByText(/could be 2025-03-04 or 2025-04-03/)
    .first()
    .waitFor();
  await page.keyboard.press('Escape');
  expect(await textOf(page, 'WAC (%), line 1')).toBe('6.9');

  await button(page, 'Add class').click();
  expect(await field(page, 'Name, class 7').evaluate((input) => input === document.activeElement)).toBe(true);
  await paste(
    field(page, 'Name, class 7'),
    'Class\tBalance ($mm)\tCoupon (bp)\tRating\nX\t12.5\t550\tAAA\nTotal\t12.5\t\t\n',
  );
  expect([await textOf(page, 'Balance, class 7'), await textOf(page, 'Coupon (%), class 7')]).toEqual([
    '12,500,000',
    '5.5',
  ]);
  expect(await field(page, 'Name, class 8').count()).toBe(0);
  await page.getByText(/left out: Rating/).waitFor();
  await window.menu('undo');
  await page.getByText(/left out: Rating/).waitFor({ state: 'detached', timeout: 2000 });
  expect(
    await page
      .locator('thead th')
      .first()
      .evaluate((cell) => getComputedStyle(cell).position),
  ).toBe('sticky');

  await window.open(written(folder, 'half.deal.json', { ...EXAMPLES['four-class'], prices: { A: '101-' } }), () =>
    window.menu('open'),
  );
  await button(page, "Don't save").click();
  await page.getByText('half.deal.json', { exact: true }).waitFor();
  await goTo(page, 'Classes');
  const repair = page.getByLabel(/^Market price of A/).first();
  await repair.selectText();
  await page.keyboard.type('101-24');
  await window.save(join(folder, 'half.deal.json'), () => window.menu('save'));
  expect(JSON.parse(readFileSync(join(folder, 'half.deal.json'), 'utf8')).prices).toEqual({ A: '101-24' });
  expect(window.errors).toEqual([]);
});

test('a history is fitted and adopted, and a credit deal shows its first losses', async ({ window }) => {
  const { page, errors } = window;
  await startRoughlyOn(page, 'Structure', 'senior-subordinate');
  await goTo(page, 'Credit');
  await page.getByRole('row', { name: /^A 7\.00 / }).waitFor();
  await goTo(page, 'Prepayments');
  const months = Array.from(
    { length: 30 },
    (_, i) => `${2023 + Math.floor(i / 12)}-${String(1 + (i % 12)).padStart(2, '0')}`,
  );
  await button(page, 'Fit').click();
  await field(page, 'Paste a history').fill(
    ['Month,WAC,Age,Balance,CPR', ...months.map((month, i) => `${month},5,${i + 1},1000000,9`)].join('\n'),
  );
  await field(page, 'Paste mortgage rates').fill(
    ['DATE,MORTGAGE30US', '2022-11-03,6.5', '2022-12-01,6.5', ...months.map((month) => `${month}-05,6.5`)].join('\n'),
  );
  await button(page, 'Fit the model').click();
  await button(page, 'Use these coefficients').click();
  await goTo(page, 'Curve and volatility');
  await page.getByText("The model's constants").click();
  expect(Number(await textOf(page, 'Turnover (% a year)'))).toBeGreaterThan(SHIPPED[2].turnover);
  expect(errors).toEqual([]);
});
