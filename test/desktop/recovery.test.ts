// Crashes of the application and of its engine, and damage to its files.

import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { EXAMPLES } from '../../app/examples/examples.ts';
import { FORMAT } from '../../app/json.ts';
import { written } from '../support/helpers.ts';
import { until } from '../support/redis.ts';
import { ROOT } from '../support/tools.ts';
import {
  button,
  electronAt,
  field,
  fixPaths,
  goTo,
  startRoughlyOn,
  untilCurrent,
  untilState,
} from '../support/windows.ts';

const closeWindow = ({ app }) => app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
const enginePid = ({ app }) =>
  app.evaluate(
    (electron) => electron.app.getAppMetrics().find(({ serviceName }) => /node/i.test(serviceName ?? ''))?.pid,
  );

test('a run can be cancelled, and the engine killed mid-run, with the deal untouched', async (context) => {
  const asShipped = [];
  const window = await (await electronAt(context)).launch([], asShipped);
  const { page } = window;
  await startRoughlyOn(page, 'Classes');
  await fixPaths(page, 2 ** 30);
  await untilState(page, /refining · Prices/);
  await button(page, 'Cancel').click();
  await untilState(page, 'Cancelled: a partial result');
  expect(await button(page, 'Export PDF').isDisabled()).toBe(true);

  await button(page, 'Run again').click();
  await untilState(page, /Prices: /);
  process.kill(await enginePid(window), 'SIGKILL');
  await page.getByText('The engine stopped and was restarted').waitFor();
  expect(await field(page, 'Exactly this many paths').inputValue()).toBe('1,073,741,824');
  await field(page, 'Exactly this many paths').fill('512');
  await untilState(page, 'Current: 512 paths');

  await field(page, 'Market price of A').fill('101-99');
  await untilState(page, 'Out of date');
  await page.getByText('Must be a price such as').waitFor();
  await window.menu('undo');
  await untilCurrent(page);
});

test('the engine ends on an unhandled rejection where its host would only warn, so that it is restarted', () => {
  const script = `process.parentPort = { on() {} };
    require(${JSON.stringify(join(ROOT, 'dist/desktop/utility.cjs'))});
    Promise.reject(new Error('Lost'));
    setTimeout(() => process.exit(0), 1000);`;
  const { status, stderr } = spawnSync(process.execPath, ['--unhandled-rejections=warn', '-e', script], {
    encoding: 'utf8',
  });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^Error: Lost/)]);
});

test("after a crash, a pool, its quote in 32nds, today's market and the book's choice of it come back", async (context) => {
  const { folder, launch } = await electronAt(context);
  const first = await launch();
  await goTo(first.page, 'Positions');
  await button(first.page, 'Try an example').click();
  await field(first.page, 'Market').selectOption('today');
  await goTo(first.page, 'Bond');
  await first.page.getByText('A pool', { exact: true }).click();
  const typed = { 'Coupon (%)': '4.5', WAM: '301', Factor: '0.71', 'Loan size': '125k', Price: '97-03+' };
  for (const [label, text] of Object.entries(typed)) await field(first.page, label).fill(text);
  await first.page.getByRole('button', { name: /^Today's market/ }).click();
  await field(first.page, 'Flat rate (%)').fill('3.875');
  const settings = join(folder, 'data/settings.json');
  await until(() => existsSync(settings) && readFileSync(settings, 'utf8').includes('3.875'));
  const draft = join(folder, 'data/draft.json');
  await expect.poll(() => existsSync(draft) && readFileSync(draft, 'utf8'), { timeout: 30_000 }).toMatch('97-03+');
  process.kill(await first.app.evaluate(() => process.pid), 'SIGKILL');
  await first.exited;

  const { page } = await launch();
  await page.getByText('Your unsaved changes were recovered').waitFor();
  expect(await field(page, 'Market').inputValue()).toBe('today');
  await goTo(page, 'Bond');
  await untilCurrent(page);
  for (const [label, text] of Object.entries(typed)) expect(await field(page, label).inputValue()).toBe(text);
  await goTo(page, 'Structure');
  await button(page, 'New').click();
  await goTo(page, 'Curve and volatility');
  expect(await field(page, 'Flat rate (%)').inputValue()).toBe('3.875');
});

test('an invalid draft comes back after the application is killed, can be saved, and opens again', async (context) => {
  const { folder, launch } = await electronAt(context);
  const first = await launch();
  await goTo(first.page, 'Structure');
  await field(first.page, 'WAC (%), line 1').fill('eight');
  await first.page.getByText('Must be a number from 0 to 50, not "eight".', { exact: true }).waitFor();
  await until(() => existsSync(join(folder, 'data/draft.json')));
  process.kill(await first.app.evaluate(() => process.pid), 'SIGKILL');
  await first.exited;

  const second = await launch();
  await second.page.getByText('Your unsaved changes were recovered').waitFor();
  expect([await field(second.page, 'WAC (%), line 1').inputValue(), await second.page.title()]).toEqual([
    'eight',
    expect.stringMatching(/^• /),
  ]);
  await closeWindow(second);
  await button(second.page, 'Cancel').click();
  await closeWindow(second);
  const path = join(folder, 'draft.deal.json');
  await second.open(path, () =>
    second.page
      .getByRole('dialog')
      .getByRole('button', { name: 'Save', exact: true })
      .click({ noWaitAfter: true })
      .catch(() => {}),
  );
  await second.exited;
  expect(existsSync(join(folder, 'data/draft.json'))).toBe(false);

  const third = await launch([path]);
  expect(await field(third.page, 'WAC (%), line 1').inputValue()).toBe('eight');
});

test('damaged settings, a deal changed on disk and a failed export are each explained, and nothing is lost', async (context) => {
  const { folder, launch } = await electronAt(context);
  mkdirSync(join(folder, 'data'));
  written(folder, 'data/settings.json', '{"preferences": ');
  const path = written(folder, 'shared.deal.json', { ...EXAMPLES['pass-through'], simulation: { paths: 64 } });
  const window = await launch([path]);
  const { page } = window;
  await page.getByText('The settings file was damaged').waitFor();
  await page.getByText('shared.deal.json', { exact: true }).waitFor();
  await goTo(page, 'Classes');
  await field(page, 'Market price of collateral').fill('104');
  writeFileSync(path, 'changed by a colleague');
  await window.menu('save');
  await window.save(join(folder, 'mine.deal.json'), () => button(page, 'Save as…').click());
  expect([readFileSync(path, 'utf8'), JSON.parse(readFileSync(join(folder, 'mine.deal.json'), 'utf8')).prices]).toEqual(
    ['changed by a colleague', { collateral: 104 }],
  );

  await untilCurrent(page);
  await window.open(join(folder, 'gone/report.csv'), () => window.menu('exportCsv'));
  await page.getByText(/Cannot write .*no such file or folder/).waitFor();
  await window.open(written(folder, 'newer.json', { format: FORMAT + 1 }), () => window.menu('open'));
  await page.getByText(/newer version of Tranchet/).waitFor();
  expect(await field(page, 'Market price of collateral').inputValue()).toBe('104');
});
