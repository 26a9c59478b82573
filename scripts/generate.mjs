// Writes the sources that come from other files: the compiled kernel, Sobol's table and the PDF font's coverage.

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import asc from 'assemblyscript/asc';
import { create } from 'fontkit';
import { digestOf } from './tools.mjs';

const SOBOL_DIMENSIONS = 2100;

/** @param {string} folder @param {string} file @param {Record<string, unknown>} constants */
function writeConstants(folder, file, constants) {
  mkdirSync(join(folder, 'generated'), { recursive: true });
  const lines = Object.entries(constants).map(
    ([name, value]) =>
      `export const ${name}: ${Array.isArray(value) ? 'number[]' : 'string'} = ${JSON.stringify(value)};\n`,
  );
  writeFileSync(join(folder, 'generated', file), lines.join(''));
}

/** Marks the helpers for inlining as they are read: the decorator is not TypeScript, so the linter could not parse it. */
function inlined(/** @type {string} */ file, /** @type {string} */ source) {
  const exportsHelpers = /(rows|math)\.ts$/.test(file);
  return source.replace(exportsHelpers ? /^(?=(export )?function )/gm : /^(?=function )/gm, '@inline ');
}

const ROW_LOOP = /^( +)for \(let at: usize = 0; at < ROW; at \+= 16\)(?: (\{\n[\s\S]*?\n\1\})|\s+([^{\s][^;]*;))/gm;

/** Writes out each loop of `at` over a row, since V8 spends longer on such a loop's addresses than on its arithmetic. */
function unrolled(/** @type {string} */ source) {
  const offsets = Array.from({ length: 16 }, (_, i) => 16 * i);
  return source.replace(ROW_LOOP, (_, __, block, line) =>
    offsets.map((at) => `{ const at: usize = ${at}; ${block ?? line} }`).join('\n'),
  );
}

async function compileKernel() {
  let binary = Buffer.alloc(0);
  const { error, stderr } = await asc.main(
    'engine/kernel/assembly/index.ts -o kernel.wasm -O3 --debug --noAssert --initialMemory 48 --runtime stub --enable simd'.split(
      ' ',
    ),
    {
      readFile: (file) =>
        file.endsWith('.ts') ? unrolled(inlined(file, readFileSync(file, 'utf8').replaceAll('\r', ''))) : null,
      writeFile: (_, contents) => {
        binary = Buffer.from(contents);
      },
    },
  );
  if (error) throw new Error(`The kernel did not compile.\n${stderr.toString()}`);
  return binary.toString('base64');
}

/** Joe and Kuo's rows as "polynomial,m1,m2,...", from the second dimension on. */
function sobolTable() {
  const rows = readFileSync('node_modules/sobol/dims21201.txt', 'utf8').split('\n').slice(1, SOBOL_DIMENSIONS);
  return rows.map((row) => row.trim().split(/\s+/).slice(2).join(',')).join(' ');
}

export async function generate() {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  const font = /** @type {import('fontkit').Font} */ (
    create(readFileSync('node_modules/pdfmake/fonts/Roboto/Roboto-Regular.ttf'))
  );
  writeConstants('engine', 'kernel.ts', { KERNEL_BASE64: await compileKernel() });
  writeConstants('engine', 'sobol.ts', { SOBOL_TABLE: sobolTable() });
  writeConstants('app', 'version.ts', {
    VERSION: version,
    ENGINE_VERSION: `${version}-${digestOf(['engine', 'app/executors/cluster']).slice(0, 12)}`,
  });
  writeConstants('app', 'font.ts', { FONT_CHARACTERS: font.characterSet });
}
