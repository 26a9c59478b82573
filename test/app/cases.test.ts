// Published and independently computed figures, through the command line. Each case names its source.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { commandJson, expectWithin } from '../support/helpers.ts';
import { ROOT } from '../support/tools.ts';

const cwd = join(ROOT, 'test/fixtures/cases');
const cases = ['value', 'deals', 'methods', 'remics', 'desk', 'loans'].flatMap((name) =>
  JSON.parse(readFileSync(join(cwd, `${name}.cases.json`), 'utf8')),
);
const step = (node, key) =>
  Array.isArray(node) && !/^\d+$/.test(key) ? node.find((item) => item.name === key) : node[key];

test.each(cases.map((each) => [`${each.name} (${each.source})`, each]))('%s', async (_, { command, expect: rows }) => {
  const result = await commandJson(command.split(' '), { cwd });
  for (const [where, wanted, tolerance] of rows) {
    const found = where.split('/').reduce(step, result);
    if (tolerance === undefined) expect(found, where).toBe(wanted);
    else expectWithin(found ?? Number.NaN, wanted, tolerance, where);
  }
});
