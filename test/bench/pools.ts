// Books of pools on shared paths. Each job runs once, in a fresh process, and is timed by its own clock.

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PASS_THROUGH_PROGRAMS } from '../../app/deal/programs.ts';
import { written } from '../support/files.ts';
import { ROOT } from '../support/tools.ts';
import { releaseCommand } from './baseline.ts';
import { MARKET, poolsTable } from './made-up.ts';
import { command, figure, median, note, show } from './measure.ts';

const CASES = ['pools-1000.csv', '2024-12-31.market.json'].map((name) => join(ROOT, '../shared/cases', name));
const SWAPS = ['Security', ...['6M', '2Y', '5Y', '10Y', '20Y', '30Y'].map((tenor) => `Swap ${tenor}`)].join('\n');

/** A book that skipped some rows would flatter the time. */
function whole(result) {
  if (result.skipped?.length || result.failed) throw new Error('Some pools were not valued.');
  return result;
}

/** Release 1.1 needs a deal file for each pool. */
function asDealFiles(folder, positions, { date, ...market }) {
  const rows = positions.map(({ name, face, price, terms }) => {
    const { couponPct, wacPct, wamMonths, ageMonths, loanSize } = terms;
    const { delay, program } = PASS_THROUGH_PROGRAMS[terms.program];
    const collateral = [{ balance: face, netCouponPct: couponPct, wacPct, wamMonths, ageMonths, loanSize, program }];
    written(folder, `${name}.json`, {
      format: 2,
      name,
      settlement: date,
      paymentDelayDays: delay,
      collateral,
      ...market,
    });
    return `${name}.json,collateral,${face},${price}`;
  });
  return written(folder, 'deals.csv', ['Deal,Class,Face,Price', ...rows].join('\n'));
}

function againstRelease(folder, book, market, sampled) {
  const release = releaseCommand();
  if (!release) return note('Release 1.1', 'skipped: it needs the git history');
  const { positions } = book;
  const sample = positions.filter((_, i) => i % Math.ceil(positions.length / sampled) === 0);
  const old = whole(release('book', asDealFiles(folder, sample, JSON.parse(market)), '--threads', 1));
  const [then, now] = [old, book].map((run) => (1000 * run.seconds) / run.positions.length);
  note(`A pool in release 1.1, on ${sample.length} of them, and now`, `${figure(then)} ms and ${figure(now)} ms`);
  show('A pool, against release 1.1', then / now, '×', { atLeast: 25 });
  const bars = [old.positions, sample].map((lines) => figure(median(lines.map((line) => line.halfWidths.oasBp))));
  note('  Their median half-width of OAS, then and now', `${bars.join(' and ')} bp`);
  const gaps = sample.map(({ oasBp }, i) => Math.abs(oasBp - old.positions[i].oasBp));
  note('  The widest gap between the two in OAS', `${figure(Math.max(...gaps))} bp`);
}

export function pools(folder, { count = 1000, sampled = 40 } = {}) {
  const given = CASES.every(existsSync);
  const [table, market] = given
    ? CASES.map((path) => readFileSync(path, 'utf8'))
    : [poolsTable(count), JSON.stringify(MARKET)];
  const book = written(folder, 'pools.csv', table.split('\n', count + 1).join('\n'));
  const inMarket = ['--market', written(folder, 'pools.market.json', market)];
  const run = (job, threads, ...flags) => whole(command(job, book, ...inMarket, '--threads', threads, ...flags));
  const one = run('book', 1);
  note(
    `${figure(count)} pools, ${given ? 'from pools-1000.csv' : 'made up'}, on one thread`,
    `${figure(one.seconds)} s, ${figure(one.megabytes)} MB`,
  );
  show('Pools short of their precision', one.positions.filter(({ imprecise }) => imprecise).length, '', { atMost: 0 });
  againstRelease(folder, one, market, sampled);
  show('Two threads against one', one.seconds / run('book', 2).seconds, '×', { atLeast: 1.8 });
  show('shock against book', run('shock', 1).seconds / one.seconds, '× time', { atMost: 1.5 });
  const hedge = run('hedge', 1, '--with', written(folder, 'swaps.csv', SWAPS));
  show('hedge with six swaps against book', hedge.seconds / one.seconds, '× time', { atMost: 1.5 });
}

export function poolsLarge(folder, { count = 1000 } = {}) {
  const market = written(folder, 'pools.market.json', MARKET);
  const [small, large] = [count, 10 * count].map((size) =>
    whole(command('book', written(folder, 'pools.csv', poolsTable(size)), '--market', market, '--threads', 1)),
  );
  note(
    `${figure(count)} and ${figure(10 * count)} made-up pools, on one thread`,
    `${figure(small.seconds)} s and ${figure(large.seconds)} s`,
  );
  show('Ten times the pools', large.seconds / small.seconds, '× time', { atMost: 11 });
  note('  In processor time, with the start of the process', `${figure(large.processor / small.processor)} ×`);
  show('Its peak memory', large.megabytes, 'MB', { atMost: 1000 });
}
