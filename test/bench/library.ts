// Indexing an agency's monthly file, and looking pools up in it.

import { appendFileSync, mkdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { checkDigit } from '../../app/book/cusip.ts';
import { runJob } from '../../app/jobs/jobs.ts';
import { CACHE_VARIABLE, libraryAt } from '../../app/node/library/folder.ts';
import { inChunks, range } from '../../engine/numerics/arrays.ts';
import { written } from '../support/files.ts';
import { uniforms } from '../support/random.ts';
import { command, figure, median, note, seconds, show } from './measure.ts';

const HEADINGS = [
  'Prefix|Security Identifier|CUSIP|Security Factor Date|Security Factor|Payment Delay Days|Maturity Date',
  'Issuance Investor Security UPB|Current Investor Security UPB|WA Net Interest Rate|WA Current Interest Rate',
  'WA Loan Term|WA Current Remaining Months to Maturity|WA Loan Age|WA Mortgage Loan Amount|Average Mortgage Loan Amount',
].join('|');
/** Most of an agency's columns are not read. */
const UNREAD = range(80);
const AS_OF = '2024-12-31';

const serialOf = (pool) => pool.toString(36).toUpperCase().padStart(4, '0');
const cusipOf = (pool) => `3140${serialOf(pool)}${checkDigit(`3140${serialOf(pool)}`)}`;

function agencyFile(folder, pools) {
  const random = uniforms(1);
  const filler = UNREAD.map((i) => (i % 3 ? '' : '1234.56')).join('|');
  function rowOf(pool) {
    const [factor, coupon, age] = [0.1 + 0.9 * random(), 2 + Math.floor(10 * random()) / 2, Math.floor(120 * random())];
    const [face, size] = [1e5 * Math.ceil(500 * random()), 1000 * Math.floor(80 + 400 * random())];
    const named = ['CL', `Z${pool % 10}${serialOf(pool)}`, cusipOf(pool), '122024', factor.toFixed(8), 55];
    const amounts = [`12${2054 - Math.floor(age / 12)}`, face, (face * factor).toFixed(2)];
    const loans = [coupon, (coupon + 0.4 + random() / 2).toFixed(3), 360, 358 - age, age, size, size];
    return `${[...named, ...amounts, ...loans, filler].join('|')}\n`;
  }
  const path = written(folder, 'fd241206.txt', `${HEADINGS}|${UNREAD.map((i) => `Filler ${i}`).join('|')}\n`);
  for (const some of inChunks(range(pools), 10_000)) appendFileSync(path, some.map(rowOf).join(''));
  return path;
}

async function measure(files, pools) {
  const megabytes = statSync(agencyFile(files, pools)).size / 2 ** 20;
  const indexed = command('library', '--library', files, '--as-of', AS_OF);
  if (indexed.files[0].securities !== pools) throw new Error('Some pools were not indexed.');
  show(`Indexing ${figure(pools)} pools, in ${figure(megabytes)} MB of text`, indexed.wall, 's', { atMost: 60 });
  show('Its peak memory', indexed.megabytes, 'MB', { atMost: 500 });
  const times = [];
  for (const i of range(9)) {
    const request = { find: [cusipOf(Math.floor((pools * i) / 9))], asOf: AS_OF };
    const context = { library: libraryAt(files), signal: new AbortController().signal, progress() {} };
    times.push(
      await seconds(async () => {
        const [found] = (await runJob('library', request, context)).found;
        if (!found.terms) throw new Error(found.description);
      }),
    );
  }
  show('Opening the library and finding a CUSIP, in a running process', 1000 * median(times), 'ms', { atMost: 50 });
  note('The same, the first time', `${figure(1000 * times[0])} ms`);
}

export async function library(folder, { pools = 1e6 } = {}) {
  const [files, usual] = [join(folder, 'files'), process.env[CACHE_VARIABLE]];
  mkdirSync(files);
  process.env[CACHE_VARIABLE] = join(folder, 'cache');
  try {
    await measure(files, pools);
  } finally {
    if (usual === undefined) delete process.env[CACHE_VARIABLE];
    else process.env[CACHE_VARIABLE] = usual;
  }
}
