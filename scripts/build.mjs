// Bundles the command line, the API, the desktop application and the browser host into dist/.
import { rmSync } from 'node:fs';
import { build } from 'esbuild';
import { generate } from './generate.mjs';

await generate();
rmSync('dist', { recursive: true, force: true });
await build({
  bundle: true,
  platform: 'node',
  format: 'esm',
  splitting: true,
  outdir: 'dist/node',
  mainFields: ['module', 'main'],
  entryPoints: { cli: 'app/cli/cli.ts', api: 'app/api.ts', 'block-thread': 'app/node/block-thread.ts' },
  banner: {
    js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
  },
});
