import { readFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { EXAMPLES } from '../../app/examples/examples.ts';
import { SMALL_PROSPECTUS } from '../support/files.ts';
import { example } from '../support/helpers.ts';
import { pdfOf } from '../support/pdf.ts';
import { need, scratch } from '../support/tools.ts';
import { button, drop, field, fixPaths, goTo, openBrowser, serveWeb, untilState } from '../support/windows.ts';
import { expectAccessible } from './accessible.ts';
import { mainFlow } from './main-flow.ts';

async function browser(context, ...needs) {
  need(context, 'chromium', ...needs);
  const window = await openBrowser();
  context.onTestFinished(() => window.stop());
  return window;
}

test('the main flow runs in a browser, a prospectus is read there, and both pass the accessibility check', async (context) => {
  const window = await browser(context, 'pdftotext');
  const { page } = window;
  await mainFlow(window, scratch(context), () => expectAccessible(page));
  await drop(page, 'small.pdf', pdfOf(SMALL_PROSPECTUS));
  await field(page, 'Tie-out').filter({ hasText: '9 of 9' }).waitFor();
  await expectAccessible(page);
  await button(page, 'Open the deal').click();
  await page.locator('.document-name', { hasText: 'REMIC 9001' }).waitFor();
  expect(window.errors).toEqual([]);
});

test('templates make valid deals, a dropped file opens, names stay text, and a run can be cancelled', async (context) => {
  const window = await browser(context);
  const { page } = window;
  await button(page, 'New').click();
  await goTo(page, 'Classes');
  await fixPaths(page, 64);
  await goTo(page, 'Structure');
  for (const [template, name] of [
    ['PAC/support', 'PA'],
    ['Floater/inverse', 'F'],
    ['Z bond', 'Z'],
    ['Senior/subordinate', 'M'],
  ]) {
    await button(page, template).click();
    await page.getByRole('table', { name: 'Prices at zero OAS' }).getByRole('cell', { name, exact: true }).waitFor();
    await button(page, 'Undo').click();
  }
  await field(page, 'Deal name').fill('Edited');
  const name = '<img src=x onerror=alert(1)><b>B';
  const text = JSON.stringify({ ...EXAMPLES['four-class'], simulation: { paths: 64 } }).replaceAll(
    '"B"',
    JSON.stringify(name),
  );
  await page.evaluate((contents) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([contents], 'dropped.deal.json'));
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  }, text);
  await button(page, "Don't save").click();
  await page.locator('.legendtext', { hasText: name }).waitFor();
  expect(await page.locator('main img').count()).toBe(0);
  await button(page, 'Remove class 2').click();
  await field(page, 'Balance, class 1').fill('230.5mm');
  const path = join(scratch(context), 'out.json');
  await window.save(path, () => page.keyboard.press('ControlOrMeta+s'));
  expect(JSON.parse(readFileSync(path, 'utf8')).principal).toEqual({ sequential: ['A', 'C', 'D'] });
  await page.keyboard.press('ControlOrMeta+z');
  expect(await field(page, 'Balance, class 1').inputValue()).toBe('194,500,000');
  await page.keyboard.press('ControlOrMeta+,');
  await field(page, 'Theme').selectOption('Dark');
  await button(page, 'Done').click();
  await goTo(page, 'Positions');
  await window.open(['book.csv', 'pac-floater', 'pass-through'].map(example), () => button(page, 'Open…').click());
  await page.getByRole('row', { name: / Total 83,000,000/ }).waitFor();
  await expectAccessible(page);
  await goTo(page, 'Path constructions');
  await field(page, "Run a paper's experiment").selectOption('morokoff');
  await untilState(page, /^Estimate: refining/);
  await button(page, 'Cancel').click();
  await untilState(page, /^Cancelled/);
  expect(window.errors).toEqual([]);
});

test('the browser host serves its own files, to this machine only', async (context) => {
  const server = await serveWeb();
  context.onTestFinished(() => void server.stop());
  const { hostname, port } = new URL(server.url);
  const statusOf = (path, host = hostname) =>
    new Promise((resolve) =>
      get({ hostname, port, path, headers: { host } }, (response) => resolve(response.resume().statusCode)),
    );
  expect([
    hostname,
    await statusOf('/'),
    await statusOf('/../main.cjs'),
    await statusOf('/..%2Fmain.cjs'),
    await statusOf('/', 'example.test'),
  ]).toEqual(['127.0.0.1', 200, 404, 404, 403]);
});
