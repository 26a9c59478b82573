import { resolve } from 'node:path';
import { ensureBuilt, runNode } from './tools.mjs';

const OUT = 'dist/bench/bench.mjs';

ensureBuilt();
const { build } = await import('esbuild');
await build({
  entryPoints: ['test/bench/bench.ts'],
  outfile: OUT,
  bundle: true,
  platform: 'node',
  format: 'esm',
  mainFields: ['module', 'main'],
  external: ['playwright-core'],
  define: { 'import.meta.dirname': JSON.stringify(resolve('test/bench')) },
  banner: {
    js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
  },
  logLevel: 'warning',
});
runNode([OUT, ...process.argv.slice(2)]);
