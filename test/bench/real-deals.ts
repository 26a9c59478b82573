// A real REMIC and a book, against release 1.1 in runs that take turns.

import { readFileSync } from 'node:fs';
import { EXAMPLES } from '../../app/examples/examples.ts';
import { mean, range } from '../../engine/numerics/arrays.ts';
import { example, written } from '../support/files.ts';
import { releaseCommand, releaseExample } from './baseline.ts';
import { command, figure, median, note, show } from './measure.ts';

/** Five positions in each of so many deals, all in one market. */
function bookOf(folder, deals) {
  const kinds = ['pac-floater', 'four-class', 'fannie-2006-18', 'ten-class'].map((name) =>
    JSON.parse(readFileSync(releaseExample(name), 'utf8')),
  );
  const { curve, rateModel, prepayment, settlement } = kinds[0];
  const rows = range(deals).flatMap((d) => {
    const speedPct = 90 + (20 * d) / deals;
    const deal = {
      ...kinds[d % 4],
      curve,
      rateModel,
      settlement,
      prices: undefined,
      prepayment: { ...prepayment, speedPct },
    };
    written(folder, `${d}.json`, deal);
    const paying = deal.tranches.filter(({ couponPct, balance }) => balance && couponPct !== 0);
    return [...paying.slice(0, 4).map(({ name }) => name), 'collateral'].map((name) => `${d}.json,${name},1000000,101`);
  });
  return written(folder, 'book.csv', ['Deal,Class,Face,Price', ...rows].join('\n'));
}

export function deals(folder) {
  const release = releaseCommand();
  if (!release) return note('Release 1.1', 'skipped: it needs the git history');
  function against(label, argsOf) {
    const pairs = [1, 2, 3].map((seed) =>
      [release, command].map((run) => run(...argsOf, '--seed', seed, '--threads', 1)),
    );
    show(label, median(pairs.map(([old, own]) => old.seconds / own.seconds)), '×', { atLeast: 1 });
    const described = ({ seconds, paths, coarsePaths = 0 }) => `${figure(seconds)} s, ${paths} + ${coarsePaths} coarse`;
    note('  Then and now, on the first seed', pairs[0].map(described).join('; '));
    return pairs;
  }
  const fannie = releaseExample('fannie-2006-18');
  against('Fannie Mae 2006-18, every class to 1/32 point', ['value', fannie, '--tolerance', 1 / 32]);
  const reports = against('Its risk report', ['risk', fannie]);
  const logs = reports[0][0].instruments.map((_, i) =>
    mean(
      reports.map(([old, own]) =>
        Math.log(own.instruments[i].halfWidths.effectiveDuration / old.instruments[i].halfWidths.effectiveDuration),
      ),
    ),
  );
  note("  Its durations' error bars, geometric mean", `${figure(Math.exp(mean(logs)))} ×`);
  note('  For the worst class', `${figure(Math.exp(Math.max(...logs)))} ×`);
  against('A book of 100 positions in 20 deals', ['book', bookOf(folder, 20)]);
}

export function limits(folder) {
  const [small, large] = [20, 200].map((count) => command('book', bookOf(folder, count), '--threads', 2));
  show('A book of 1,000 positions against 100', large.seconds / small.seconds, '× time', { atMost: 11 });
  show('Its peak memory', large.megabytes, 'MB', { atMost: 500 });
  const limited = Object.keys(EXAMPLES).flatMap((name) =>
    ['value', 'risk']
      .filter((job) => !command(job, example(name), '--threads', 2).converged)
      .map((job) => `${job} ${name}`),
  );
  show(`Examples that end at their path limit ${limited.join(', ')}`, limited.length, '', { atMost: 0 });
}
