// Bundles the command line, the API, the desktop application and the browser host into dist/.
import { chmodSync, copyFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { generate } from './generate.mjs';
import { licences } from './licences.mjs';
import { runTool, STAMP, sourceDigest } from './tools.mjs';

/** @type {import('esbuild').BuildOptions} */
const COMMON = {
  bundle: true,
  metafile: true,
  logLevel: 'warning',
  mainFields: ['module', 'main'],
  // Minifying the syntax too would double the build's time, to save 2% of its size.
  minifyWhitespace: true,
  lineLimit: 400,
};

/** Some bundled packages are CommonJS, and ask for Node's own modules with `require`. */
const REQUIRE =
  "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);";

/** @type {import('esbuild').BuildOptions[]} */
const BUNDLES = [
  {
    entryPoints: {
      cli: 'app/cli/cli.ts',
      api: 'app/api.ts',
      'block-thread': 'app/executors/node/block-thread.ts',
      'pdf-thread': 'app/node/pdf-thread.ts',
      'web-server': 'app/node/web-server.ts',
    },
    outdir: 'dist/node',
    platform: 'node',
    format: 'esm',
    splitting: true,
    target: 'node20',
    banner: { js: REQUIRE },
  },
  {
    // The oldest Electron that is tested has Node 18 and Chromium 114, and no ES modules in its main process.
    entryPoints: {
      main: 'main/main.ts',
      preload: 'main/preload.ts',
      utility: 'main/utility.ts',
      'block-thread': 'app/executors/node/block-thread.ts',
      'pdf-thread': 'app/node/pdf-thread.ts',
    },
    outdir: 'dist/desktop',
    platform: 'node',
    format: 'cjs',
    outExtension: { '.js': '.cjs' },
    target: 'node18',
    external: ['electron'],
  },
  {
    entryPoints: {
      window: 'renderer/window.tsx',
      'engine-worker': 'renderer/host/engine-worker.ts',
      'block-worker': 'renderer/host/block-worker.ts',
      'pdf-worker': 'renderer/host/pdf-worker.ts',
    },
    outdir: 'dist/desktop/window',
    platform: 'browser',
    mainFields: ['browser', 'module', 'main'],
    format: 'esm',
    splitting: true,
    target: 'chrome114',
    minifyIdentifiers: true,
    define: { 'process.env.NODE_ENV': '"production"' },
  },
];

generate();
rmSync('dist', { recursive: true, force: true });
const built = await Promise.all(BUNDLES.map((bundle) => build({ ...COMMON, ...bundle })));
for (const file of ['index.html', 'icon.svg']) copyFileSync(`renderer/${file}`, `dist/desktop/window/${file}`);
chmodSync('dist/node/cli.js', 0o755);
writeFileSync(
  'dist/THIRD-PARTY-LICENSES.txt',
  licences(built.flatMap(({ metafile }) => Object.keys(metafile?.inputs ?? {}))),
);
runTool('typescript', ['--project', 'scripts/tsconfig.api.json']);
writeFileSync(STAMP, sourceDigest());
