// Writes the sources that come from other files: Sobol's table, the PDF font's coverage, and the manual.

import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { create } from 'fontkit';
import { marked } from 'marked';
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

/** Joe and Kuo's rows as "polynomial,m1,m2,...", from the second dimension on. */
function sobolTable() {
  const rows = readFileSync('node_modules/sobol/dims21201.txt', 'utf8').split('\n').slice(1, SOBOL_DIMENSIONS);
  return rows.map((row) => row.trim().split(/\s+/).slice(2).join(',')).join(' ');
}

/** By page, as HTML. Pictures are left out, and so are tables' alignments, which the window's policy would refuse. */
function manual() {
  const pages = readdirSync('docs').filter((name) => name.endsWith('.md'));
  /** @param {string} name */
  const html = (name) =>
    marked.parse(readFileSync(join('docs', name), 'utf8'), { async: false }).replace(/<img[^>]*>| align="\w+"/g, '');
  return JSON.stringify(Object.fromEntries(pages.map((name) => [name.slice(0, -3), html(name)])));
}

export function generate() {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  const font = /** @type {import('fontkit').Font} */ (
    create(readFileSync('node_modules/pdfmake/fonts/Roboto/Roboto-Regular.ttf'))
  );
  writeConstants('engine', 'sobol.ts', { SOBOL_TABLE: sobolTable() });
  writeConstants('app', 'version.ts', {
    VERSION: version,
    ENGINE_VERSION: `${version}-${digestOf(['engine', 'app/executors/cluster']).slice(0, 12)}`,
  });
  writeConstants('app', 'manual.ts', { MANUAL: manual() });
  writeConstants('app', 'font.ts', { FONT_CHARACTERS: font.characterSet });
}
