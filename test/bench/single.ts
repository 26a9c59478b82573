// Single jobs in fresh processes on one thread, against release 1.1 in runs that take turns.

import { range } from '../../engine/numerics/arrays.ts';
import { releaseCommand, releaseExample } from './baseline.ts';
import { command, figure, median, note, show } from './measure.ts';

const ALONE = ['--threads', 1];
const OTHERS = [
  ['value', 'pac-floater', '--tolerance', 1 / 32, ...ALONE],
  ['risk', 'four-class', ...ALONE],
  ['horizon', 'pass-through', '--price', 'collateral=102', ...ALONE],
  ['futures', 'long-bond-1999.futures.json', ...ALONE],
  ['yield', 'fannie-2006-18'],
  ['cashflows', 'fannie-2006-18'],
  ['credit', 'senior-subordinate'],
];

export function single(_folder, { rounds = 9 } = {}) {
  const release = releaseCommand();
  if (!release) return note('Release 1.1', 'skipped: it needs the git history');
  function against(label, count, atLeast, [job, name, ...flags]) {
    const pairs = range(count).map(() => [release, command].map((run) => run(job, releaseExample(name), ...flags)));
    // A job that does not time itself is timed with the start of its process.
    const clock = pairs[0].every((run) => run.seconds) ? 'seconds' : 'wall';
    const [then, now] = [0, 1].map((side) => figure(median(pairs.map((pair) => pair[side][clock]))));
    const ratio = median(pairs.map(([old, own]) => old[clock] / own[clock]));
    show(`${label}: ${then} s to ${now} s${clock === 'wall' ? ', whole process' : ''}`, ratio, '×', { atLeast });
  }
  against('A cold four-class valuation', rounds, 1.5, ['value', 'four-class', ...ALONE]);
  against("A pool's bond", Math.ceil(rounds / 2), 2, ['bond', 'pass-through', '--price', 102, ...ALONE]);
  for (const args of OTHERS) against(`${args[0]} ${args[1].split('.')[0]}`, Math.ceil(rounds / 3), 1, args);
}
