// How often the 99% intervals of a book of pools hold the truth, at the default settings, on one thread.

import { thisThread } from '../../app/executors/this-thread.ts';
import { book } from '../../app/jobs/book/book.ts';
import { bookResult } from '../../app/jobs/book/book-lines.ts';
import { openBook } from '../../app/jobs/book/open-book.ts';
import { valueBook, valuingOf } from '../../app/jobs/book/valuation.ts';
import { KEY_SCENARIOS } from '../../engine/mortgage/analytics/scenarios.ts';
import { groupedBy, range } from '../../engine/numerics/arrays.ts';
import { MARKET } from './made-up.ts';
import { figure, median, note, show } from './measure.ts';

const FIELDS = 'program term coupon wac wam age loanSize price margin reset resetEvery periodicCap lifeCap'.split(' ');
const POOLS = {
  '30-year discount': [
    ['UMBS', 30, 2, 2.85, 312, 44, 340000, 78],
    ['UMBS', 30, 4.5, 5.4, 331, 26, 210000, 94.25],
  ],
  '30-year premium': [
    ['UMBS', 30, 6, 6.9, 357, 3, 390000, 100.5],
    ['UMBS', 30, 7, 7.85, 346, 12, 150000, 104],
  ],
  '15-year': [
    ['UMBS', 15, 2, 2.6, 134, 42, 250000, 88.5],
    ['UMBS', 15, 5.5, 6.3, 171, 8, 280000, 101],
  ],
  'Ginnie Mae': [
    ['Ginnie Mae II', 30, 3, 3.45, 318, 38, 260000, 86.75],
    ['Ginnie Mae II', 30, 6.5, 7.05, 353, 6, 320000, 101.75],
  ],
  'Nearly matured': [
    ['UMBS', 15, 4, 4.5, 7, 172, 130000, 99.6],
    ['UMBS', 30, 6.5, 7.1, 40, 318, 90000, 101.5],
  ],
  Adjustable: [
    ['UMBS', 30, 5, 5.7, 342, 18, 420000, 99.25, 2.75, 42, 6, 1, 10.7],
    ['UMBS', 30, 6.25, 6.9, 230, 130, 240000, 102, 2.25, 5, 12, 2, 8.5],
  ],
};
const POSITIONS = Object.values(POOLS)
  .flat()
  .map((terms, i) => ({
    name: `P${i + 1}`,
    face: '1000000',
    ...Object.fromEntries(terms.map((term, j) => [FIELDS[j], String(term)])),
  }));
const KINDS = [...Object.entries(POOLS).flatMap(([kind, pools]) => pools.map(() => kind)), 'Totals'];
const FIGURES = {
  OAS: (each) => [each.oasBp],
  Duration: (each) => [each.effectiveDuration],
  'Key-rate DV01s': (each) => Object.values(each.keyRateDv01s),
};

/** The `book` job's positions and then its totals, without the large shifts, which none of these figures needs. */
async function valued(settings) {
  const context = { executor: thisThread, signal: new AbortController().signal, progress() {} };
  const request = book.schema.parse({ positions: POSITIONS, market: MARKET, ...settings });
  const opened = await openBook(request, context);
  const valuing = valuingOf(request, opened, { scenarios: KEY_SCENARIOS, lives: [] });
  const { positions, totals, skipped } = bookResult(await valueBook(opened, valuing, context), 0);
  if (skipped.length) throw new Error(skipped[0].reason);
  return [...positions, totals];
}

/** A key rate past a pool's last payment is exactly nothing in both runs, and is left out. */
function trialsOf(lines, reference) {
  return lines.flatMap((own, i) =>
    Object.entries(FIGURES).flatMap(([name, read]) => {
      const [found, bars, wanted, theirs] = [own, own.halfWidths, reference[i], reference[i].halfWidths].map(read);
      return bars.flatMap((bar, j) =>
        found[j] || wanted[j]
          ? { name, kind: KINDS[i], held: Math.abs(found[j] - wanted[j]) <= bar, doubt: theirs[j] / bar }
          : [],
      );
    }),
  );
}

const heldPct = (trials) => (100 * trials.filter(({ held }) => held).length) / trials.length;
const byFigure = (trials) => groupedBy(trials, ({ name }) => name);
const tally = (trials) =>
  byFigure(trials)
    .map((own) => `${own[0].name} ${heldPct(own).toFixed(1)}%`)
    .join(', ');

export async function poolCoverage(_folder, { seeds = 200, referencePaths = 2 ** 19 } = {}) {
  // So many paths take no anchors. With doubles and another seed, a bias in the anchors or in rounding would show.
  const reference = await valued({ seed: 0, paths: referencePaths, precision: 'double' });
  const trials = [];
  for (const seed of range(seeds).map((i) => i + 1)) {
    trials.push(...trialsOf(await valued({ seed }), reference));
    if (seed % 20 === 0) note(`After ${seed} seeds`, tally(trials));
  }
  for (const own of groupedBy(trials, ({ kind }) => kind)) note(own[0].kind, tally(own));
  for (const part of groupedBy(trials, ({ kind }) => kind === 'Totals'))
    for (const own of byFigure(part)) {
      const whose = own[0].kind === 'Totals' ? 'the totals' : 'pools';
      show(`${own[0].name} of ${whose}, of ${own.length.toLocaleString('en-US')}`, heldPct(own), '%', { atLeast: 97 });
      note("  The reference's half-width over theirs, median", figure(median(own.map(({ doubt }) => doubt))));
    }
}
