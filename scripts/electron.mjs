// Finds Electron, and downloads it in plain sight if it is not there.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const DOWNLOAD_MS = 10 * 60_000;
const PACKAGE = 'node_modules/electron';

/** Electron's installer loads an ES module with `require`. @param {string} version */
export function runsInstaller(version) {
  const [major, minor] = version.split('.').map(Number);
  return major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19);
}

/** The downloader ignores a proxy unless it is told to look, and never sees npm's. @param {NodeJS.ProcessEnv} env */
function withProxy(env) {
  const proxy =
    env.https_proxy ||
    env.HTTPS_PROXY ||
    env.npm_config_https_proxy ||
    env.http_proxy ||
    env.HTTP_PROXY ||
    env.npm_config_proxy;
  if (!proxy) return env;
  const no_proxy = env.no_proxy || env.NO_PROXY || env.npm_config_noproxy || '';
  return {
    ...env,
    ELECTRON_GET_USE_PROXY: '1',
    https_proxy: proxy,
    http_proxy: env.http_proxy || env.HTTP_PROXY || proxy,
    no_proxy,
  };
}

function installed() {
  const record = join(PACKAGE, 'path.txt');
  const name = existsSync(record) ? readFileSync(record, 'utf8') : 'electron';
  const path = join(process.env.ELECTRON_OVERRIDE_DIST_PATH || join(PACKAGE, 'dist'), name);
  return existsSync(path) ? path : undefined;
}

/** @returns {{ path?: string, reason?: string }} */
export function ensureElectron() {
  if (installed()) return { path: installed() };
  if (process.env.ELECTRON_OVERRIDE_DIST_PATH) return { reason: 'ELECTRON_OVERRIDE_DIST_PATH holds no Electron' };
  if (!runsInstaller(process.versions.node))
    return { reason: `Node ${process.versions.node} cannot run Electron's installer (use 20.19, or 22.12 or later)` };
  const env = withProxy(process.env);
  console.error(
    `Downloading Electron, which is needed only once${env.ELECTRON_GET_USE_PROXY ? ', through your proxy' : ''}. Ctrl-C stops it, and "npm run web" needs no download.`,
  );
  const { error } = spawnSync(process.execPath, [join(PACKAGE, 'install.js')], {
    stdio: 'inherit',
    env,
    timeout: DOWNLOAD_MS,
  });
  if (installed()) return { path: installed() };
  return {
    reason: `Electron could not be downloaded${error ? ' in ten minutes' : ''} (behind a firewall, set HTTPS_PROXY or ELECTRON_MIRROR)`,
  };
}
