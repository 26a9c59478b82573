// Runs the examples in the README and the docs. A block that names a file is written before the commands after it.

import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { toJSONSchema } from 'zod';
import { dealSchema } from '../../app/deal/schema.ts';
import { JOBS } from '../../app/jobs/jobs.ts';
import { formatJson } from '../../app/json.ts';
import { CONSTRUCTIONS } from '../../engine/sampling/paths/constructions.ts';
import { REDUCTIONS } from '../../engine/sampling/reductions/reductions.ts';
import { SEQUENCES } from '../../engine/sampling/sequences/sequences.ts';
import { command, written } from '../support/helpers.ts';
import { freePort, startRedis, startWorker } from '../support/redis.ts';
import { need, ROOT, scratch } from '../support/tools.ts';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(join(ROOT, page), 'utf8').replaceAll('\r', '');

/** Simulations are run small. */
function argumentsOf(line) {
  const words = line
    .match(/(?:"[^"]*"|\S)+/g)
    .slice(1)
    .map((word) => word.replaceAll('"', ''));
  if (words[0] === 'compare') return [...words, '--paths', '16,32', '--repetitions', 2];
  return JOBS[words[0]]?.simulates && !words.includes('--tolerance') ? [...words, '--paths', 64] : words;
}

async function localRedis(context) {
  need(context, 'redis');
  const port = await freePort();
  const processes = [await startRedis(port)];
  context.onTestFinished(() => Promise.all(processes.map((each) => each.kill())).then(() => {}));
  return { url: `redis://127.0.0.1:${port}`, processes };
}

test.for(PAGES.filter((page) => /^tranchet /m.test(textOf(page))))('the commands in %s run', async (page, context) => {
  const cwd = scratch(context);
  cpSync(join(ROOT, 'app/examples'), cwd, { recursive: true });
  const redis = page.includes('cluster') ? await localRedis(context) : undefined;
  for (const [, file, body] of textOf(page).matchAll(/^```\w+ ?(\S*)\n([\s\S]*?)^```/gm)) {
    if (file) written(cwd, file, body);
    for (const line of body.match(/^tranchet .*/gm) ?? []) {
      if (line.startsWith('tranchet worker')) redis.processes.push(await startWorker(redis.url));
      else {
        const args = argumentsOf(line.replace(/rediss?:\S+/, redis?.url));
        const { status, stderr } = await command(args, { cwd });
        expect(status, `${line}\n${stderr}`).toBe(0);
      }
    }
  }
});

test('every link leads to a file, and to a heading in it', () => {
  for (const page of PAGES) {
    for (const [, file, anchor] of textOf(page).matchAll(/\]\(([^)#:]*)(?:#([\w-]+))?\)/g)) {
      const target = file ? join(dirname(page), file) : page;
      expect(existsSync(join(ROOT, target)), `${page}: ${file}`).toBe(true);
      if (anchor) expect(textOf(target)).toMatch(new RegExp(`^#+ ${anchor.replaceAll('-', '[ -]')}$`, 'im'));
    }
  }
});

test('every job and every part of a method is documented', () => {
  expect(Object.keys(JOBS).filter((job) => !textOf('docs/command-line.md').includes(`| \`${job}`))).toEqual([]);
  expect(
    Object.keys({ ...SEQUENCES, ...CONSTRUCTIONS, ...REDUCTIONS }).filter(
      (name) => !textOf('docs/methods.md').includes(`\`${name}\``),
    ),
  ).toEqual([]);
});

test('the JSON Schema is that of the code', async () => {
  await expect(
    `${formatJson({ title: 'Tranchet deal, formats 1 to 3', ...toJSONSchema(dealSchema) })}\n`,
  ).toMatchFileSnapshot(join(ROOT, 'docs/deal.schema.json'));
});
