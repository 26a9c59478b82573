// Finds the programs that some tests need. Where one is missing, its tests are skipped with the reason, or fail under CI.
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';

export const ROOT = resolve(import.meta.dirname, '../..');
export const CLI = join(ROOT, 'dist/node/cli.js');
/** Node's arguments for it. It optimises as late as this process does, so the benchmark runs it as it ships. */
export const CLI_ARGS = [...process.execArgv.filter((flag) => flag.startsWith('--interrupt-budget=')), CLI];
export const AS_ROOT = process.getuid?.() === 0;

export function onPath(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names
    .flatMap((name) => folders.flatMap((folder) => [join(folder, name), join(folder, `${name}.exe`)]))
    .find(existsSync);
}

export function electronPath() {
  const folder = process.env.ELECTRON_OVERRIDE_DIST_PATH ?? join(ROOT, 'node_modules/electron/dist');
  const record = join(ROOT, 'node_modules/electron/path.txt');
  const path = join(folder, existsSync(record) ? readFileSync(record, 'utf8') : 'electron');
  return existsSync(path) ? path : undefined;
}

export const chromiumPath = () => process.env.CHROMIUM ?? onPath('chromium', 'chromium-browser', 'google-chrome');

const MISSING = {
  electron() {
    if (!electronPath())
      return 'Electron is not downloaded: run "npx install-electron", or set ELECTRON_OVERRIDE_DIST_PATH';
    return process.platform === 'linux' && !process.env.DISPLAY && !onPath('Xvfb') && 'there is no display and no Xvfb';
  },
  chromium: () => !chromiumPath() && 'Chromium is not on the PATH, and CHROMIUM is not set',
  redis: () => !onPath('redis-server') && 'redis-server is not on the PATH',
  pdftotext: () => !onPath('pdftotext') && "poppler's pdftotext is not on the PATH",
  openssl: () => !onPath('openssl') && 'openssl is not on the PATH',
  linux: () => process.platform !== 'linux' && 'it needs Linux',
};

export const whyMissing = (...needs) => needs.map((need) => MISSING[need]()).find(Boolean);

export function need(context, ...needs) {
  const reason = whyMissing(...needs);
  if (reason && process.env.TRANCHET_NO_SKIPS) throw new Error(`This test may not be skipped, but ${reason}.`);
  if (reason) context.skip(reason);
}

/** Every test's files lie under a path with a space and an accent. */
export function scratch(context) {
  const folder = mkdtempSync(join(tmpdir(), 'tranchet é '));
  context?.onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}
