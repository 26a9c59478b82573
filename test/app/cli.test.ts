import { spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { EXAMPLES } from '../../app/examples/examples.ts';
import { openExecutor } from '../../app/executors/node/executor.ts';
import { runJob } from '../../app/jobs/jobs.ts';
import { SAMPLE_PATH } from '../fixtures/format-3/sample.ts';
import { command, commandJson, example, here, named, run, tranchet, written } from '../support/helpers.ts';
import { CLI, need, ROOT, scratch } from '../support/tools.ts';
import { workbook } from '../support/workbook.ts';

const FOUR = example('four-class');

test('a book has the same bits on 1 and 2 threads, with anchors and without', async () => {
  for (const args of [
    ['book', SAMPLE_PATH, '--paths', 128],
    ['shock', SAMPLE_PATH, '--paths', 512, '--shifts', 300, '--twists', 0],
  ]) {
    const [one, two] = [await commandJson(args), await commandJson([...args, '--threads', 2])];
    expect({ ...two, seconds: 0 }).toEqual({ ...one, seconds: 0 });
  }
});

test('the same seed gives the same bits on 1, 2 and 5 threads', async (context) => {
  const pools = [await openExecutor({ threads: 2 }), await openExecutor({ threads: 5 })];
  for (const pool of pools) context.onTestFinished(() => pool.close());
  for (const [job, request] of [
    ['value', { deal: EXAMPLES['pac-floater'], tolerance: 1 / 32 }],
    ['risk', { deal: EXAMPLES['four-class'], paths: 512 }],
    ['value', { problem: 'vasicek-bond', method: 'reordering:bridge+antithetic', paths: 8192 }],
  ]) {
    const { instruments } = await run(job, request);
    for (const executor of pools)
      expect((await runJob(job, request, { ...here, executor })).instruments).toEqual(instruments);
    expect((await run(job, { ...request, seed: 2 })).instruments).not.toEqual(instruments);
  }
});

test.each([
  [['value', FOUR, '--paths', 1000], /paths: 1000 is not 16 replicates × a power of two\. Use 512 or 1024/],
  [['value', FOUR, '--paths', 2 ** 31], /paths: must be a whole number from 1 to 1,073,741,824/],
  [['value', FOUR, '--paths', 'many'], /--paths: "many" is not a number/],
  [['value', FOUR, '--threads', 0], /threads: must be/],
  [['value', FOUR, '--replicates', 1], /replicates: must be/],
  [['value', FOUR, '--pathz', 1], /Did you mean --paths/],
  [['value', FOUR, '--curve-date', '2025-01-02'], /Add --curve FILE/],
  [['value', FOUR, '--csv', FOUR], /would overwrite/],
  [['value', 'nowhere.json'], /Cannot read nowhere\.json: there is no such file/],
  [['value', 'vasicek'], /neither a file nor a built-in problem.*vasicek-bond/],
  [['value', example('long-bond-1999.futures.json')], /futures contract, not a deal/],
  [['value', join(ROOT, 'test/fixtures/cases/ginnie-9.deal.json')], /needs a curve[\s\S]*needs a rate model/],
  [['risk', FOUR, '--price', 'Q=100'], /"Q" is not an instrument/],
  [['risk', FOUR, '--price', 'A=101-40'], /must be a price such as/],
  [['yield', FOUR, '--psa', 100, '--cpr', 5], /not both/],
  [['calibrate', FOUR], /--vols <file> is missing/],
  [['valu'], /Did you mean value/],
])('bad input exits with status 2, and says why: %#', async (args, message) => {
  expect(await command([...args, '--json'])).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

test('the process ends with that status', () => {
  expect(tranchet(['valu'])).toMatchObject({ status: 2, stdout: '' });
});

test("--curve takes the Treasury's file, and a deal saved by Notepad opens", async (context) => {
  const folder = scratch(context);
  const deal = EXAMPLES['pass-through'];
  const headings = deal.curve.points.map(({ tenor }) => `"${tenor.replace('M', ' Mo').replace('Y', ' Yr')}"`);
  const rates = deal.curve.points.map(({ ratePct }) => ratePct);
  const curve = written(
    folder,
    'daily rates.csv',
    `Date,${headings}\n09/29/2025,${rates.map((rate) => rate + 1)}\n09/26/2025,${rates}\n`,
  );
  const text = `\uFEFF${JSON.stringify({ ...deal, name: 'Café', curve: undefined })}`;
  const expected = (await commandJson(['value', example('pass-through'), '--paths', 512])).instruments;
  for (const encoding of ['utf8', 'utf16le']) {
    const path = written(folder, 'my deal.json', Buffer.from(text, encoding));
    expect(
      (await commandJson(['value', path, '--paths', 512, '--curve', curve, '--curve-date', '2025-09-26'])).instruments,
    ).toEqual(expected);
  }
});

test("flags override a deal's saved settings and prices", async (context) => {
  const deal = written(scratch(context), 'deal.json', {
    ...EXAMPLES['four-class'],
    simulation: { method: 'halton:bridge', paths: 256, seed: 9 },
    prices: { A: '100-16', B: 99 },
  });
  expect(await commandJson(['value', deal])).toMatchObject({ method: 'halton:bridge', paths: 256, seed: 9 });
  expect(await commandJson(['value', deal, '--tolerance', 1, '--seed', 3])).toMatchObject({ paths: 1024, seed: 3 });
  const { instruments } = (await commandJson(['yield', deal, '--psa', 100, '--price', 'B=98'])).scenarios[0];
  expect([named(instruments, 'A').price, named(instruments, 'B').price]).toEqual([100.5, 98]);
});

test('files past the limits are refused without being read', async (context) => {
  const folder = scratch(context);
  for (const [job, size, message] of [
    ['value', 10 * 2 ** 20 + 1, /limit of 10 MB/],
    ['tape', 2 ** 30 + 1, /limit of 1 GB/],
  ]) {
    truncateSync(written(folder, 'large.x', ''), size);
    expect(await command([job, join(folder, 'large.x')])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  }
  const bytes = Buffer.from(workbook({ A: [['x']] }, { 'xl/media/noise': randomBytes(2 ** 20).toString('hex') }));
  bytes.writeUInt32LE(501 * 2 ** 20, bytes.lastIndexOf('PK\x01\x02') + 24);
  expect((await command(['curve', written(folder, 'large.xlsx', bytes)])).stderr).toMatch(
    /unpacks to 502 MB, over the limit of 500 MB/,
  );
  const text = JSON.stringify(EXAMPLES['four-class']);
  expect(
    (await command(['yield', written(folder, 'full.json', text + ' '.repeat(10 * 2 ** 20 - Buffer.byteLength(text)))]))
      .status,
  ).toBe(0);
});

test.for([1, 2])('Ctrl-C stops a run on %i threads, and leaves the old report alone', async (threads, context) => {
  need(context, 'linux');
  const folder = scratch(context);
  const child = spawn(process.execPath, [
    CLI,
    'value',
    FOUR,
    '--paths',
    String(2 ** 30),
    '--threads',
    String(threads),
    '--csv',
    written(folder, 'out.csv', 'old'),
  ]);
  const said = once(child.stderr, 'data');
  // The process has its own handler once it has worked for a second.
  while (Number(readFileSync(`/proc/${child.pid}/stat`, 'utf8').split(' ')[13]) < 100) await sleep(50);
  child.kill('SIGINT');
  expect([(await once(child, 'exit'))[0], String(await said)]).toEqual([1, 'Cancelled.\n']);
  expect([readdirSync(folder), readFileSync(join(folder, 'out.csv'), 'utf8')]).toEqual([['out.csv'], 'old']);
});

test('a write that the system cuts short leaves the old report alone', (context) => {
  need(context, 'linux');
  const folder = scratch(context);
  const csv = written(folder, 'out.csv', 'old');
  const { status, stderr } = spawnSync(
    'sh',
    ['-c', 'ulimit -f 1; trap "" XFSZ; exec "$@"', 'sh', process.execPath, CLI, 'yield', FOUR, '--csv', csv],
    { encoding: 'utf8' },
  );
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^Cannot write .*Nothing there was changed/)]);
  expect([readdirSync(folder), readFileSync(csv, 'utf8')]).toEqual([['out.csv'], 'old']);
});

test('with no display, npm start says so in one line and values the example', (context) => {
  need(context, 'linux');
  const { status, stdout, stderr } = spawnSync(process.execPath, ['scripts/start.mjs'], {
    cwd: ROOT,
    encoding: 'utf8',
    env: { ...process.env, DISPLAY: '', WAYLAND_DISPLAY: '' },
  });
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/^The window cannot open because there is no display.*npm run web.*\n$/),
  ]);
  expect(stdout).toMatch(/A +194,500,000 +101\.61/);
});
