import { groupedBy, range, sum } from '../../../engine/numerics/arrays.ts';
import { KINDS } from '../../book/security.ts';
import { columnsSection } from '../../report/columns-read.ts';
import { capitalised, deskConvexity, money, withHalfWidth } from '../../report/format.ts';
import { marketFacts, marketSections } from '../../report/inputs.ts';
import {
  type Chart,
  type ColumnOf,
  chart,
  ERROR,
  type Facts,
  facts,
  filledTable,
  type Section,
  type Table,
  table,
} from '../../report/model.ts';
import { projectedTables } from '../prepayment/projected.ts';
import type { BookLine, BookResult, OfHoldings, Subtotal } from './book-result.ts';
import { shownTotals } from './breakdown.ts';
import { TENORS } from './exposure.ts';
import { figure, type Line, labelOf, positionTables, termColumns, totalName, whoColumns } from './position-tables.ts';

/** A longer list of rows that were left out is only in the CSV and the workbook. */
const MOST_LISTED = 40;

export function summaryFacts(result: BookResult): Facts {
  const [{ asOf, skipped, coveredPct }, totals] = [result, shownTotals(result)];
  const { halfWidths } = totals;
  const all = totals.positions + skipped.length;
  return facts('Summary', [
    ['As of', asOf ?? false],
    [
      'Positions',
      skipped.length
        ? `${money(totals.positions)} of ${money(all)} valued${coveredPct === null ? '' : `, ${money(coveredPct, 1)}% of the market value`}`
        : money(totals.positions),
    ],
    ['Value', withHalfWidth(totals.value, halfWidths.value, 0)],
    ['Yield (%)', withHalfWidth(totals.yieldPct, 0, 2)],
    ['OAS (bp)', withHalfWidth(totals.oasBp, halfWidths.oasBp, 1)],
    ['Duration', withHalfWidth(totals.effectiveDuration, halfWidths.effectiveDuration, 2)],
    [
      'Convexity',
      withHalfWidth(deskConvexity(totals.effectiveConvexity), deskConvexity(halfWidths.effectiveConvexity), 2),
    ],
    ['Average life', withHalfWidth(totals.averageLife, 0, 1)],
    ['DV01', withHalfWidth(totals.dv01, halfWidths.dv01, 0)],
    ['Long bonds', totals.longValue !== undefined && money(totals.longValue)],
  ]);
}

export function groupTables({ groups, groupBy }: Pick<BookResult, 'groups' | 'groupBy'>): Table[] {
  const columns: ColumnOf<Subtotal>[] = [
    [capitalised(groupBy ?? ''), undefined, (each) => each.name],
    ['Positions', 0, (each) => each.positions],
    ['Current face', 'money', (each) => each.face || null],
    ['Value', 'money', (each) => each.value],
    ['Price', 3, (each) => each.price],
    ['Coupon (%)', 2, (each) => each.couponPct],
    ['Yield (%)', 2, (each) => each.yieldPct],
    ['OAS (bp)', 1, (each) => each.oasBp],
    ['Duration', 2, (each) => each.effectiveDuration],
    ['Convexity', 2, (each) => deskConvexity(each.effectiveConvexity)],
    ['Life', 1, (each) => each.averageLife],
    ['DV01', 'money', (each) => each.dv01],
  ];
  const note = 'Yield and OAS are weighted by spread risk, duration and convexity by value, and the rest by face.';
  return groups ? [filledTable(`By ${groupBy}`, groups, columns, note)] : [];
}

export function bookCharts({ positions, totals, shiftsBp }: BookResult): Chart[] {
  const keyRates = Object.values(totals.keyRateDv01s);
  const quoted = positions.filter((line) => line.priced && line.oasBp !== null && line.effectiveDuration !== null);
  const series = Object.entries(KINDS).flatMap(([kind, name], colour) => {
    const own = quoted.filter((line) => line.kind === kind);
    return own.length
      ? [
          {
            name,
            colour,
            x: own.map((line) => line.effectiveDuration as number),
            y: own.map((line) => line.oasBp),
            labels: own.map(labelOf),
          },
        ]
      : [];
  });
  return [
    chart('Profit and loss under rate shifts', 'marked', 'Parallel shift (bp)', 'Profit ($)', [
      { name: 'Total', x: shiftsBp, y: totals.profitAndLoss, unlisted: true },
    ]),
    // What a hedge leaves may be rounding alone, which a chart would blow up.
    ...(keyRates.some((dv01) => Math.abs(dv01 ?? 0) >= 0.5)
      ? [
          chart('Key-rate DV01s', 'bar', { label: 'Key rate', categories: TENORS }, 'DV01 ($ a basis point)', [
            { name: 'Total', x: range(TENORS.length), y: keyRates, unlisted: true },
          ]),
        ]
      : []),
    ...(quoted.length > 1
      ? [{ ...chart('OAS against duration', 'dots', 'Effective duration', 'OAS (bp)', series), wide: true }]
      : []),
  ];
}

export function skippedTables(result: OfHoldings): Table[] {
  const { skipped } = result;
  if (!skipped.length) return [];
  const list = filledTable('Not valued', skipped, [
    ['Row', 0, (each) => each.row],
    ['Security', undefined, (each) => each.name],
    ['CUSIP', undefined, (each) => each.cusip],
    ['Market value', 'money', (each) => each.marketValue],
    ['Share (%)', 2, (each) => each.sharePct],
    ['Reason', undefined, (each) => each.reason],
  ]);
  if (skipped.length <= MOST_LISTED) return [list];
  const reasons = groupedBy(skipped, ({ reason }) => reason.replace(/[:.] .*|".*"/g, '')).sort(
    (a, b) => b.length - a.length,
  );
  const total = (own: typeof skipped, read: (each: (typeof skipped)[number]) => number | null): number | null =>
    own.some((each) => read(each) !== null) ? sum(own.map((each) => read(each) ?? 0)) : null;
  return [
    filledTable(
      'Not valued, by reason',
      reasons,
      [
        ['Rows', 0, (own) => own.length],
        ['Market value', 'money', (own) => total(own, (each) => each.marketValue)],
        ['Share (%)', 1, (own) => total(own, (each) => each.sharePct)],
        ['Reason', undefined, ([first]) => first.reason],
      ],
      'The CSV and the workbook list each row.',
    ),
    { ...list, only: ['csv'] },
  ];
}

export function riskTables(result: BookResult, lines: Line[]): Table[] {
  const { totals, shiftsBp, asOf } = result;
  const keyRates = asOf
    ? table(
        'DV01s ($ a basis point)',
        ['All', ...TENORS],
        [
          ['Key rate', undefined, (tenor) => tenor],
          ['DV01', 'money', (tenor) => totals.keyRateDv01s[tenor] ?? (tenor === 'All' ? totals.dv01 : null)],
          [
            ERROR,
            'money',
            (tenor) => totals.halfWidths.keyRateDv01s[tenor] ?? (tenor === 'All' ? totals.halfWidths.dv01 : null),
          ],
        ],
      )
    : table('DV01s ($ a basis point)', lines, [
        ...whoColumns<Line>(result),
        ...figure('All', 'money', (line) => line.dv01),
        ...TENORS.flatMap((tenor) => figure(tenor, 'money', (line) => line.keyRateDv01s[tenor])),
      ]);
  return [
    keyRates,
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
  ];
}

const withTotal = (result: BookResult): Line[] => [
  ...result.positions,
  { ...shownTotals(result), ...totalName(result, result.totals.complete) },
];
export const positionsOf = (result: BookResult): Table[] => positionTables(result, withTotal(result));

export function bookSections(result: BookResult): Section[] {
  const { positions, deals, asOf } = result;
  const failed = positions.filter(({ error }) => error);
  const rows: ColumnOf<BookLine>[] = [
    ['Row', 0, (line) => line.row],
    ['Reason', undefined, (line) => line.error],
  ];
  const speeds = deals.flatMap(({ name: deal, projected = [] }) =>
    projected.map((each) => ({ ...each, name: each.name === 'collateral' ? deal : `${deal}: ${each.name}` })),
  );
  return [
    ...(asOf ? [summaryFacts(result)] : []),
    ...positionsOf(result),
    ...groupTables(result),
    ...(failed.length ? [table('Rows that could not be valued', failed, rows, { only: ['csv'] })] : []),
    ...skippedTables(result),
    ...bookCharts(result),
    ...riskTables(result, withTotal(result)),
    ...projectedTables(speeds),
    ...(deals.length || !asOf
      ? [
          table('Deals', deals, [
            ['File', undefined, (deal) => deal.file],
            ['Name', undefined, (deal) => deal.name],
            ['Settlement', undefined, (deal) => deal.settlement],
            ['Paths', 0, (deal) => deal.paths],
            ['Hash', undefined, (deal) => deal.hash.slice(0, 12)],
          ]),
        ]
      : []),
    ...(asOf ? [marketFacts(result.market)] : []),
    ...(asOf && Object.keys(result.columns).length ? [columnsSection(result)] : []),
  ];
}

export const marketInputs = ({ market }: OfHoldings): Section[] => marketSections(market);

export function bookInputs(result: BookResult): Section[] {
  const assuming = result.positions.filter(
    ({ assumed, error }) => !error && assumed.some((name) => name !== 'loanSize'),
  );
  const note = 'Where a pool has no loan size, the model takes $300,000.';
  return [
    ...marketInputs(result),
    ...(assuming.length
      ? [filledTable('Assumed terms', assuming, [...whoColumns<BookLine>(result), ...termColumns<BookLine>()], note)]
      : []),
  ];
}

/** For the jobs whose screens leave the rows that were not valued to Positions. */
export function closingSections(result: OfHoldings): Section[] {
  const skipped = skippedTables(result).map(
    (each): Table => ({ ...each, only: each.only ?? ['terminal', 'csv', 'pdf'] }),
  );
  return [...skipped, marketFacts(result.market)];
}
