import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { EXAMPLES } from '../../app/examples/examples.ts';
import { FORMAT } from '../../app/json.ts';
import { example, written } from '../support/helpers.ts';
import { freePort, startRedis, startWorker, until } from '../support/redis.ts';
import { button, electronAt, field, goTo, startOn, untilCurrent, untilState } from '../support/windows.ts';
import { mainFlow } from './main-flow.ts';

const closeWindow = ({ app }) => app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
const enginePid = ({ app }) =>
  app.evaluate(
    (electron) => electron.app.getAppMetrics().find(({ serviceName }) => /node/i.test(serviceName ?? ''))?.pid,
  );

test("a PAC deal goes from the forms to reports that hold the command line's figures", async (context) => {
  const { folder, launch } = await electronAt(context, 'pdftotext');
  const window = await launch();
  await mainFlow(window, folder);
  expect(
    await window.app.evaluate(({ Menu }) =>
      Menu.getApplicationMenu()
        .getMenuItemById('recent')
        .submenu.items.map(({ label }) => label),
    ),
  ).toEqual([join(folder, 'saved.deal.json')]);
  await window.save(join(folder, 'chart.png'), () =>
    window.page
      .getByRole('button', { name: /^PNG of/ })
      .first()
      .click(),
  );
  expect(readFileSync(join(folder, 'chart.png')).subarray(1, 4).toString()).toBe('PNG');
  await button(window.page, 'Copy Prices and risk').click();
  expect(await window.app.evaluate(({ clipboard }) => clipboard.readText())).toMatch(
    /^Class\tMarket price\t.*\r?\nPA\t101\.515625\t/,
  );
  expect(window.errors).toEqual([]);
});

test('saving a deal revalues the book that holds it, and New on Futures starts a contract', async (context) => {
  const { folder, launch } = await electronAt(context);
  const deal = written(folder, 'held.json', {
    ...EXAMPLES['pass-through'],
    prepayment: { type: 'psa', speed: 150 },
    simulation: { paths: 512 },
  });
  const window = await launch([deal]);
  const { page } = window;
  const price = async () => {
    await goTo(page, 'Positions');
    await untilCurrent(page);
    const grid = page.getByRole('table', { name: 'Positions' });
    const place = (await grid.getByRole('columnheader').allTextContents()).indexOf('Price');
    return Number.parseFloat(await grid.getByRole('cell').nth(place).innerText());
  };
  await page.getByText('held.json', { exact: true }).waitFor();
  await goTo(page, 'Positions');
  await window.open(written(folder, 'book.csv', 'Deal,Class,Face\nheld.json,collateral,1000'), () =>
    button(page, 'Open…').click(),
  );
  const before = await price();
  await goTo(page, 'Structure');
  await field(page, 'Net coupon (%), line 1').fill('2');
  await button(page, 'Save').click();
  await page.getByText('Saved held.json').waitFor();
  expect(await price()).toBeLessThan(before - 5);

  await goTo(page, 'Futures');
  await button(page, 'New').click();
  await field(page, 'Coupon (%), bond 1').fill('4 3/8');
  await page.getByRole('cell', { name: /^4\.375% / }).waitFor();
  expect(window.errors).toEqual([]);
});

test('a run can be cancelled, and the engine killed mid-run, with the deal untouched', async (context) => {
  const window = await (await electronAt(context)).launch();
  const { page } = window;
  await startOn(page, 'Classes');
  await button(page, 'Sampling…').click();
  await field(page, 'Exactly this many paths').fill(String(2 ** 30));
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
  const path = written(folder, 'shared.deal.json', EXAMPLES['pass-through']);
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

test('the page is sandboxed, cannot leave or reach the network, and reads only files that were chosen', async (context) => {
  const { folder, launch } = await electronAt(context);
  const { page, app } = await launch();
  await button(page, 'Add to book').waitFor();
  const secret = written(folder, 'secret.json', '{}');
  const found = await page.evaluate(
    async ([path, port]) => ({
      node: [typeof require, typeof process],
      opened: window.open('about:blank'),
      fetched: await fetch(`http://127.0.0.1:${port}/`).then(
        () => 'allowed',
        () => 'refused',
      ),
      notifications: await Notification.requestPermission(),
      read: (await window.tranchet.call('read', [path, 0, 2])).fault.message,
      wrote: (await window.tranchet.call('write', ['x.json', 'gone', path])).fault.message,
      malformed: (await window.tranchet.call('setEdited', ['yes'])).fault.message,
    }),
    [secret, await freePort()],
  );
  expect(found).toEqual({
    node: ['undefined', 'undefined'],
    opened: null,
    fetched: 'refused',
    notifications: 'denied',
    read: expect.stringMatching(/was not chosen/),
    wrote: expect.stringMatching(/was not chosen/),
    malformed: expect.stringMatching(/refused a call/),
  });
  await page.evaluate(() => location.assign('tranchet://app/icon.svg'));
  const state = await app.evaluate(async ({ BrowserWindow }) => {
    await new Promise((resume) => setTimeout(resume, 300));
    const [{ webContents }] = BrowserWindow.getAllWindows();
    const { sandbox, contextIsolation } = webContents.getLastWebPreferences();
    return [webContents.getURL(), sandbox, contextIsolation];
  });
  expect(state).toEqual(['tranchet://app/', true, true]);
});

test('a book is valued on the cluster that the settings name, and the password is not stored', async (context) => {
  const { folder, launch } = await electronAt(context, 'redis');
  const port = await freePort();
  const processes = [await startRedis(port, ['--port', port, '--requirepass', 'hunter2'])];
  processes.push(await startWorker(`redis://:hunter2@127.0.0.1:${port}`));
  context.onTestFinished(() => Promise.all(processes.map((each) => each.kill())).then(() => {}));
  const window = await launch();
  const { page } = window;
  await goTo(page, 'Positions');
  await window.menu('settings');
  await field(page, 'Redis URL').fill(`redis://:hunter2@127.0.0.1:${port}`);
  await field(page, 'Run simulations on the cluster').check();
  await page.getByRole('cell', { name: 'The same' }).waitFor();
  await button(page, 'Done').click();
  await window.open(example('book.csv'), () => button(page, 'Open…').click());
  await untilCurrent(page);
  await page.getByRole('row', { name: / Total 83,000,000/ }).waitFor();
  expect(JSON.parse(readFileSync(join(folder, 'data/settings.json'), 'utf8')).preferences.redis).toBe(
    `redis://127.0.0.1:${port}`,
  );
  await processes[1].kill();
  await field(page, 'Market').selectOption('today');
  await page.getByText(/^No workers are connected/).waitFor();
});
