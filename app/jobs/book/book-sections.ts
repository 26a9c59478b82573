import { KEY_RATES } from '../../../engine/mortgage/analytics/scenarios.ts';
import { range } from '../../../engine/numerics/arrays.ts';
import { deskConvexity } from '../../report/format.ts';
import { type ColumnOf, chart, ERROR, type Section, table, withError } from '../../report/model.ts';
import { projectedTables } from '../prepayment/projected.ts';
import { dealStem } from './book-deals.ts';
import type { BookFigures, BookLine, BookResult } from './book-result.ts';

type Line = BookFigures &
  Partial<Omit<BookLine, 'halfWidths'>> & { halfWidths: BookFigures & { oasBp?: number | null } };

const figure = withError<BookFigures, Line>;
const WHO: ColumnOf<Line>[] = [
  ['Deal', undefined, (line) => line.deal && dealStem(line.deal)],
  ['Class', undefined, (line) => line.name],
];

export function bookSections({ positions, totals, shiftsBp, deals }: BookResult): Section[] {
  const lines: Line[] = [...positions, { ...totals, deal: totals.complete ? 'Total' : 'Total (incomplete)' }];
  const failed = positions.filter(({ error }) => error);
  const tenors = Object.keys(KEY_RATES);
  return [
    table(
      'Positions',
      lines,
      [
        ...WHO,
        ['Current face', 'money', (line) => line.face],
        ['Price', 3, (line) => line.price],
        [
          'Basis',
          undefined,
          (line) => (line.error || line.priced === undefined ? '' : line.priced ? 'Market' : 'Model value'),
        ],
        ...figure('Value', 'money', (line) => line.value),
        ['OAS (bp)', 1, (line) => (line.priced ? line.oasBp : '')],
        [ERROR, 1, (line) => (line.priced ? line.halfWidths.oasBp : '')],
        ...figure('Duration', 2, (line) => line.effectiveDuration),
        ...figure('Convexity', 2, (line) => deskConvexity(line.effectiveConvexity)),
      ],
      {
        note: 'Values include accrued interest. A position with no price has a model value, at zero OAS. Convexity is in years² over 100. ± is the half-width of the 99% interval, and for the total it allows for shared paths.',
      },
    ),
    ...(failed.length
      ? [
          table(
            'Rows that could not be valued',
            failed,
            [
              ['Row', 0, (line) => line.row],
              ['Reason', undefined, (line) => line.error],
            ],
            { only: ['csv'] },
          ),
        ]
      : []),
    chart('Profit and loss under rate shifts', 'marked', 'Parallel shift (bp)', 'Profit ($)', [
      { name: 'Total', x: shiftsBp, y: totals.profitAndLoss, unlisted: true },
    ]),
    chart('Key-rate DV01s', 'bar', { label: 'Key rate', categories: tenors }, 'DV01 ($ a basis point)', [
      { name: 'Total', x: range(tenors.length), y: Object.values(totals.keyRateDv01s), unlisted: true },
    ]),
    table('DV01s ($ a basis point)', lines, [
      ...WHO,
      ...figure('All', 'money', (line) => line.dv01),
      ...tenors.flatMap((tenor) => figure(tenor, 'money', (line) => line.keyRateDv01s[tenor])),
    ]),
    table(
      `Profit and loss${totals.complete ? '' : ' (incomplete)'}`,
      shiftsBp,
      [
        ['Shift (bp)', 0, (bp) => bp],
        ['Profit', 'money', (_, i) => totals.profitAndLoss[i]],
        [ERROR, 'money', (_, i) => totals.halfWidths.profitAndLoss[i]],
      ],
      { note: 'At constant OAS.' },
    ),
    ...projectedTables(
      deals.flatMap(({ name: deal, projected = [] }) =>
        projected.map((each) => ({ ...each, name: each.name === 'collateral' ? deal : `${deal}: ${each.name}` })),
      ),
    ),
    table('Deals', deals, [
      ['File', undefined, (deal) => deal.file],
      ['Name', undefined, (deal) => deal.name],
      ['Settlement', undefined, (deal) => deal.settlement],
      ['Paths', 0, (deal) => deal.paths],
      ['Hash', undefined, (deal) => deal.hash.slice(0, 12)],
    ]),
  ];
}
