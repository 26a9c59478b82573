// Opens the application: in real Electron, or in Chromium on the browser host.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { _electron, chromium } from 'playwright-core';
import { ALL_EXAMPLES } from '../../app/examples/examples.ts';
import { AS_ROOT, chromiumPath, electronPath, need, ROOT, scratch } from './tools.ts';

export const QUIET = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--no-first-run',
  '--disable-gpu',
];

/** A test's page is gone before most optimising would pay. */
const OPTIMISE_LATER = '--js-flags=--invocation-count-for-turbofan=100000';
/** For tests, and never for the benchmark. */
export const LEAN = ['-r', join(ROOT, 'test/support/lean-engine.cjs'), OPTIMISE_LATER];

/** The environment to open windows in, with a virtual display if there is no real one. */
export async function display() {
  const { ELECTRON_RUN_AS_NODE: _, ...env } = process.env;
  if (process.platform !== 'linux' || env.DISPLAY) return { env, stop() {} };
  const server = spawn('Xvfb', ['-displayfd', '1', '-screen', '0', '1600x1200x24', '-nolisten', 'tcp'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const [number] = await once(server.stdout, 'data');
  return { env: { ...env, DISPLAY: `:${String(number).trim()}` }, stop: () => server.kill() };
}

export const electronFlags = (folder) => [
  `--user-data-dir=${join(folder, 'data')}`,
  ...QUIET,
  ...(AS_ROOT ? ['--no-sandbox'] : []),
];

function watched(page) {
  const errors = [];
  page.setDefaultTimeout(Number(process.env.WINDOW_TIMEOUT_MS ?? 90_000));
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  return errors;
}

export async function openElectron(folder, env, args = [], tuning = []) {
  const app = await _electron.launch({
    executablePath: electronPath(),
    args: [...tuning, ROOT, ...electronFlags(folder), ...args],
    env,
    colorScheme: null,
  });
  const page = await app.firstWindow();
  const child = app.process();
  const exited = once(child, 'exit');
  /** The system's dialogs cannot be driven, so they are told what the user picks. */
  const choosing = (path) =>
    app.evaluate(({ dialog }, filePath) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [filePath] });
      dialog.showSaveDialog = async () => ({ canceled: false, filePath });
    }, path);
  return {
    app,
    page,
    exited,
    data: join(folder, 'data'),
    errors: watched(page),
    async open(path, act) {
      await choosing([path].flat()[0]);
      await act();
    },
    async save(path, act) {
      await choosing(path);
      await act();
      await page.getByText(new RegExp(`^(Saved|Exported) ${path.split(/[/\\]/).pop()}`)).waitFor();
    },
    menu: (id) => app.evaluate(({ Menu }, name) => Menu.getApplicationMenu().getMenuItemById(name).click(), id),
    async stop() {
      await app.evaluate((electron) => electron.app.exit()).catch(() => {});
      await exited;
    },
  };
}

/** A folder, and a way to launch Electron in it. Both go when the test ends. */
export async function electronAt(context) {
  need(context, 'electron');
  const folder = scratch(context);
  const screen = await display();
  context.onTestFinished(() => void screen.stop());
  const launch = async (args, tuning = LEAN) => {
    const window = await openElectron(folder, screen.env, args, tuning);
    context.onTestFinished(() => window.stop());
    return window;
  };
  return { folder, launch };
}

export async function serveWeb() {
  const server = spawn(process.execPath, [join(ROOT, 'dist/node/web-server.js')], {
    env: { ...process.env, PORT: '0' },
  });
  const [line] = await once(server.stdout, 'data');
  return { url: /http:\S+/.exec(String(line))[0], stop: () => server.kill() };
}

export async function openBrowser() {
  const server = await serveWeb();
  const browser = await chromium.launch({ executablePath: chromiumPath(), args: [...QUIET, OPTIMISE_LATER] });
  const page = await browser.newPage({ viewport: { width: 1360, height: 830 } });
  const errors = watched(page);
  await page.goto(server.url);
  return {
    page,
    errors,
    async open(path, act) {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), act()]);
      await chooser.setFiles(path);
    },
    async save(path, act) {
      const [download] = await Promise.all([page.waitForEvent('download'), act()]);
      await download.saveAs(path);
    },
    async stop() {
      await browser.close();
      server.stop();
    },
  };
}

export const button = (page, name) => page.getByRole('button', { name, exact: true });
export const field = (page, name) => page.getByLabel(name, { exact: true });
export const goTo = (page, screen) => button(page.getByRole('navigation'), screen).click();

/** An example, on a screen. */
export async function startOn(page, screen, example = 'four-class') {
  await field(page, 'Open an example').selectOption(example);
  await page.locator('.document-name', { hasText: ALL_EXAMPLES[example].name }).waitFor();
  await goTo(page, screen);
}

/** The same with few paths. Its prices are run beside every form, and most tests never read them. */
export async function startRoughlyOn(page, screen, example = 'four-class') {
  await page.getByRole('navigation').waitFor();
  await drop(page, 'rough.deal.json', JSON.stringify({ ...ALL_EXAMPLES[example], simulation: { paths: 64 } }));
  await page.getByText('rough.deal.json', { exact: true }).waitFor();
  await goTo(page, screen);
}

export async function fixPaths(page, paths) {
  await button(page, 'Sampling…').click();
  await field(page, 'Exactly this many paths').fill(String(paths));
}

export const untilState = (page, text) => field(page, 'State').filter({ hasText: text }).waitFor();
export const untilCurrent = (page) => untilState(page, /^Current/);

/** Drops a file of these bytes on the window. */
export function drop(page, name, bytes) {
  return page.evaluate(
    ([fileName, base64]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], fileName));
      window.dispatchEvent(new DragEvent('drop', { dataTransfer }));
    },
    [name, Buffer.from(bytes).toString('base64')],
  );
}
