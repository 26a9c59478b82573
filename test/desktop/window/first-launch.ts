// From first launch to a ranked list, and to a hedged portfolio's report.

import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { commandJson, written } from '../../support/helpers.ts';
import { test } from '../../support/shared-window.ts';
import { need } from '../../support/tools.ts';
import { button, field, goTo, untilCurrent } from '../../support/windows.ts';
import { columnOf, headline } from '../figures.ts';
import { paste } from '../main-flow.ts';

const LIST = `5mm UMBS MORTPASS 5.5% 10/54 100-20
10mm FNCL 3 88-16
2.5mm G2SF 6 +125
7mm FNCL 6.5 103-08
4mm G2SF 4.5 96-00+
3mm FNCI 4.5 99-28
6mm FNCL 4 94-04
10mm T 4.25 11/15/34 4.58%`;

const HOLDINGS = `Security,Desk,Current Face,Price,Coupon,WAC,WAM,Age
=Pool A,East,"40,000,000",101-05,5.5,6.44,351,7
Pool B,East,"25,000,000",84-22,2.5,3.24,312,46
Pool C,West,"15,000,000",97-05,4.5,5.42,322,36
Acme Corp,West,"1,000,000",99,,,,
`;

async function run(actions, most) {
  expect(actions.length).toBeLessThanOrEqual(most);
  for (const act of actions) await act();
}

test('a pasted list of eight bonds is ranked by OAS, and a row opens in Bond', async ({ window }) => {
  const { page, errors } = window;
  await run([() => goTo(page, 'Bid list'), () => paste(page.getByText('Paste a list'), LIST)], 4);
  await untilCurrent(page);
  const spreads = (await columnOf(page, 'OAS (bp)')).map(Number.parseFloat);
  expect(spreads.filter(Number.isFinite)).toHaveLength(8);
  expect(spreads).toEqual(spreads.toSorted((a, b) => b - a));
  const rows = await columnOf(page, 'Row');
  expect(rows).not.toEqual(rows.toSorted());

  await button(page, 'Open position 1 in Bond').click();
  await untilCurrent(page);
  expect(await field(page, 'Price').inputValue()).toBe('100-20');
  expect(Math.abs((await field(page, 'OAS (bp)').inputValue()) - spreads[rows.indexOf('1')])).toBeLessThan(1);
  await goTo(page, 'Bid list');
  await button(page, 'Open position 2 in Bond').click();
  await page.getByText(/forward from 2/).waitFor();
  await untilCurrent(page);
  expect(Math.abs((await field(page, 'OAS (bp)').inputValue()) - spreads[rows.indexOf('2')])).toBeLessThan(0.6);
  expect(errors).toEqual([]);
});

test("a holdings file becomes a hedged portfolio's PDF, and a book that the command line values alike", async ({
  window,
  folder,
  skip,
}) => {
  need({ skip }, 'pdftotext');
  const { page } = window;
  const [holdings, pdf, book] = [
    written(folder, 'fund.csv', HOLDINGS),
    join(folder, 'a.pdf'),
    join(folder, 'a.book.json'),
  ];
  await run(
    [
      () => goTo(page, 'Positions'),
      () => window.open(holdings, () => button(page, 'Open holdings…').click()),
      () => goTo(page, 'Hedge'),
      () => button(page, 'Add hedges to book').click(),
      () => window.save(pdf, () => button(page, 'Portfolio report').click()),
    ],
    10,
  );
  const printed = execFileSync('pdftotext', ['-layout', pdf, '-'], { encoding: 'utf8' });
  for (const text of ['=Pool A', 'Acme Corp', 'Treasury']) expect(printed).toContain(text);

  expect(await headline(page, 'Convexity')).toMatch(/^-[0-3]\./);
  await window.save(book, () => button(page, 'Save').click());
  expect(readFileSync(holdings, 'utf8')).toBe(HOLDINGS);
  const { positions, totals, skipped } = await commandJson(['book', book]);
  const unhedged = positions.slice(0, 3).reduce((sum, { dv01 }) => sum + dv01, 0);
  expect([unhedged > 3e4, Math.abs(totals.dv01) < unhedged / 1000, skipped.length]).toEqual([true, true, 1]);
  expect(printed).toContain(Math.round(positions[0].value).toLocaleString('en-US'));

  await window.menu('undo');
  await goTo(page, 'Positions');
  await untilCurrent(page);
  expect(await headline(page, 'DV01')).toBe(`$${(unhedged / 1000).toFixed(1)}k`);
  await field(page, 'Group by').selectOption('Desk');
  expect(await columnOf(page, 'Security')).toEqual(['East', '=Pool A', 'Pool B', 'West', 'Pool C', 'Acme Corp']);
  await field(page, 'Group by').selectOption('');
  await button(page, 'Price').click();
  await field(page, 'Find').fill('pool');
  await expect.poll(() => columnOf(page, 'Security')).toEqual(['=Pool A', 'Pool C', 'Pool B']);
  expect(window.errors).toEqual([]);
});
