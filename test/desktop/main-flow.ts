// From a term sheet to reports, through the forms alone. It runs in both hosts.

import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect } from 'vitest';
import { commandJson, written } from '../support/helpers.ts';
import { button, field, fixPaths, goTo, untilCurrent } from '../support/windows.ts';

export function paste(locator, text) {
  return locator.evaluate((element, block) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', block);
    element.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
  }, text);
}

async function enterDeal(page) {
  await button(page, 'New').click();
  await field(page, 'Deal name').fill('Série 2026-1');
  await field(page, 'Settlement').fill('16 Mar 2026');
  await field(page, 'Balance, line 1').focus();
  await field(page, 'Balance, line 1').selectText();
  for (const text of ['400mm', '7.1%', '6.5', '356', '4']) {
    await page.keyboard.type(text);
    await page.keyboard.press('ArrowRight');
  }
  await button(page, 'Add class').click();
  await paste(
    field(page, 'Name, class 1'),
    'Class\tBalance\tCoupon\r\nPA\t120,000,000\t6.5\r\nPB\t80mm\t6.5\r\nSUP\t150mm\t6.5\r\n',
  );
  await page.getByText('50,000,000.00 short of').waitFor();
  await field(page, 'Balance, class 3').fill('200mm');
  expect(await page.getByText('Unplaced').count()).toBe(3);
  await field(page, 'Principal pays').fill('PAC to its planned balance, then SUP, then PAC');
  await page.locator('mark', { hasText: 'PAC' }).waitFor();
  await button(page, 'Add PAC or TAC').click();
  await field(page, 'From (PSA)').fill('110');
  await field(page, 'PAC pays').fill('PA and PB, in that order');
  await field(page, 'Name, class 3').fill('S');
  await page.getByText('The classes add up').waitFor();
  await page
    .getByRole('img', { name: /^Principal at 165 PSA/ })
    .locator('.legendtext', { hasText: /^S$/ })
    .waitFor();
}

export async function mainFlow(window, folder, onScreen = async () => {}) {
  const { page } = window;
  const [deal, pdf, csv] = ['saved.deal.json', 'report.pdf', 'report.csv'].map((name) => join(folder, name));
  await page.getByRole('table', { name: 'Yield table' }).waitFor();
  await onScreen();
  await enterDeal(page);
  await onScreen();
  await goTo(page, 'Classes');
  await fixPaths(page, 2048);

  await goTo(page, 'Curve and volatility');
  await button(page, 'Import curve…').click();
  const curve = written(
    folder,
    'rates.csv',
    'Date,"3 Mo","2 Yr","10 Yr","30 Yr"\n03/16/2026,4.1,3.9,4.4,4.8\n03/13/2026,4.0,3.8,4.3,4.7\n',
  );
  await window.open(curve, () => button(page, 'Choose a file…').click());
  await page.getByLabel(/^Date, from 2026-03-13/).fill('2026-03-13');
  await page.getByRole('cell', { name: '3.8000' }).first().waitFor();
  await onScreen();
  await button(page, 'Use this curve').click();
  await untilCurrent(page);
  await onScreen();

  await goTo(page, 'Classes');
  await field(page, 'Market price of PA').fill('101-16+');
  await untilCurrent(page);
  await onScreen();
  await window.save(deal, () => button(page, 'Save').click());
  expect(JSON.parse(readFileSync(deal, 'utf8'))).toMatchObject({
    name: 'Série 2026-1',
    settlement: '2026-03-16',
    collateral: [{ balance: 4e8, wacPct: 7.1, netCouponPct: 6.5, wamMonths: 356, ageMonths: 4 }],
    groups: [{ name: 'PAC', pay: { sequential: ['PA', 'PB'] }, schedule: { bandPsa: [110, 300] } }],
    principal: { sequential: [{ toSchedule: 'PAC' }, 'S', 'PAC'] },
    curve: { type: 'par', date: '2026-03-13' },
    prices: { PA: '101-16+' },
  });

  await field(page, 'Open an example').selectOption('pass-through');
  await window.open(deal, () => button(page, 'Open…').click());
  await field(page, 'Shifts and distributions for every class').check();
  await field(page, 'Market price of PA').waitFor();
  await untilCurrent(page);
  await window.save(pdf, () => button(page, 'Export PDF').click());
  await window.save(csv, () => button(page, 'Export CSV').click());

  const { instruments } = await commandJson(['risk', deal, '--csv', join(folder, 'command.csv')]);
  const [headings, ...rows] = Papa.parse(readFileSync(csv, 'utf8')).data;
  const printed = execFileSync('pdftotext', ['-layout', pdf, '-'], { encoding: 'utf8' });
  for (const [i, { name, modelPrice, oasBp, priced, effectiveDuration }] of instruments.entries()) {
    const exported = ['Price at zero OAS', 'OAS (bp)', 'Duration'].map((heading) =>
      Number(rows[i][headings.indexOf(heading)]),
    );
    // The window's JavaScript engine is another version, which may round its last bit differently.
    expect(exported).toEqual([modelPrice, oasBp, effectiveDuration].map((figure) => expect.closeTo(figure, 8)));
    expect(printed).toMatch(
      new RegExp(
        `${name} ${priced ? `.* ${oasBp.toFixed(1)} .*` : ''} +${modelPrice.toFixed(4)} .* ${effectiveDuration.toFixed(2)} `,
      ),
    );
  }
  expect(printed).toContain(/[\da-f]{64}/.exec(readFileSync(join(folder, 'command.csv'), 'utf8'))[0]);
}
