import { once } from 'node:events';
import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { runsInstaller } from '../../scripts/electron.mjs';
import { freePort, launch } from '../support/redis.ts';
import { need, ROOT, scratch } from '../support/tools.ts';

test("the package allows only the versions of Node that can run Electron's installer", () => {
  expect(JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).engines.node).toBe('^20.19.0 || >=22.12.0');
  expect(['20.18.3', '20.19.0', '21.7.3', '22.11.0', '22.12.0', '24.0.0'].filter(runsInstaller)).toEqual([
    '20.19.0',
    '22.12.0',
    '24.0.0',
  ]);
});

test("Electron's download goes through npm's proxy, and its errors are shown", async (context) => {
  need(context, 'linux');
  const folder = scratch(context);
  mkdirSync(join(folder, 'node_modules/electron'), { recursive: true });
  for (const name of ['install.js', 'package.json', 'checksums.json'])
    cpSync(join(ROOT, 'node_modules/electron', name), join(folder, 'node_modules/electron', name));
  symlinkSync(join(ROOT, 'node_modules/@electron'), join(folder, 'node_modules/@electron'));
  const asked = [];
  const refuse = ({ url, socket }) => {
    asked.push(url);
    socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
  };
  const proxy = createServer(refuse).on('connect', refuse);
  context.onTestFinished(() => void proxy.close());
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  const mirror = `127.0.0.1:${await freePort()}`;
  const cleared = Object.keys(process.env).filter((name) => /proxy|electron/i.test(name));
  const env = {
    ...Object.fromEntries(cleared.map((name) => [name, undefined])),
    npm_config_https_proxy: `http://127.0.0.1:${proxy.address().port}`,
    ELECTRON_MIRROR: `https://${mirror}/`,
    electron_config_cache: folder,
  };
  const program = `console.log((await import('${pathToFileURL(join(ROOT, 'scripts/electron.mjs'))}')).ensureElectron().reason)`;
  const { stdout, stderr } = await launch(process.execPath, ['--input-type=module', '--eval', program], env, folder)
    .ended;
  expect(asked).toContain(mirror);
  expect(stderr).toMatch(/^Downloading Electron.*through your proxy.*fetch failed/s);
  expect(stdout).toMatch(/could not be downloaded/);
});
