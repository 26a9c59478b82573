import { money, plain } from '../../report/format.ts';
import {
  type ColumnOf,
  chart,
  ERROR,
  type Format,
  filledTable,
  type Section,
  type Table,
  table,
} from '../../report/model.ts';
import { closingSections } from '../book/book-sections.ts';
import { whoColumns } from '../book/position-tables.ts';
import { shiftInWords } from '../tables/static.ts';
import { type Limits, testInWords } from './bank-test.ts';
import type { Shocked, ShockLine, ShockResult } from './shock-result.ts';

export const SHOCK_FIGURES: Record<string, [title: string, format: Format, read: (each: Shocked) => number | null]> = {
  changePct: ['Price change (%)', 2, (each) => each.changePct],
  price: ['Price', 3, (each) => each.price],
  change: ['Profit and loss', 'money', (each) => each.change],
  value: ['Value', 'money', (each) => each.value],
  averageLife: ['Average life', 2, (each) => each.averageLife],
};

const nameOf = ({ name, shiftBp }: Shocked): string => (shiftBp === undefined ? name : shiftInWords(shiftBp));
const allOf = ({ scenarios, twists }: Pick<ShockLine, 'scenarios' | 'twists'>): Shocked[] => [...scenarios, ...twists];

export function shockTotals({ totals }: Pick<ShockResult, 'totals'>): Table {
  return filledTable(
    `The book under shocks${totals.complete ? '' : ' (incomplete)'}`,
    allOf(totals),
    [
      ['Scenario', undefined, nameOf],
      ['Value', 'money', (each) => each.value],
      ['Profit', 'money', (each) => each.change],
      [ERROR, 'money', (each) => each.halfWidths.change || null],
      ['Change (%)', 2, (each) => each.changePct],
      ['Average life', 2, (each) => each.averageLife],
    ],
    'The curve moves at once, and each OAS stays as it is. A twist is from two years to ten, about their midpoint.',
  );
}

export function shockTable(result: ShockResult, figure: string): Table {
  const [title, format, read] = SHOCK_FIGURES[figure];
  const across = allOf(result.totals).flatMap((each, s): ColumnOf<ShockLine>[] =>
    each.shiftBp === 0 && figure.startsWith('change')
      ? []
      : [[nameOf(each).replace(' by', ''), format, (line) => read(allOf(line)[s])]],
  );
  const test: ColumnOf<ShockLine> = [
    'Test',
    undefined,
    ({ passes }) => (passes === null ? '' : passes ? 'Passes' : 'Fails'),
  ];
  return filledTable(title, result.positions, [...whoColumns<ShockLine>(result), ...across, test]);
}

export function testSummary({ totals, limits }: ShockResult): Section[] {
  const text = `${money(totals.tested - totals.failing)} of ${money(totals.tested)} pass. ${testInWords(limits)}`;
  return totals.tested ? [{ kind: 'text', title: 'The test', text }] : [];
}

const LIMIT_HEADINGS: [keyof Limits, string, string][] = [
  ['maxLife', 'Life', ' years'],
  ['maxExtension', 'Extension', ' years'],
  ['maxShortening', 'Shortening', ' years'],
  ['maxPriceChange', 'Price change', '%'],
];

/** In sentences, but on paper in columns, where hundreds of sentences would not be read. */
export function failureTables(result: ShockResult): Table[] {
  const [title, who] = ['Positions that fail', whoColumns<ShockLine>(result)];
  const failing = result.positions.filter(({ passes }) => passes === false);
  const why: ColumnOf<ShockLine> = ['Why', undefined, ({ failures }) => `${failures.join('. ')}.`];
  const byLimit = LIMIT_HEADINGS.map(
    ([limit, words, unit]): ColumnOf<ShockLine> => [
      `${words} over ${plain(result.limits[limit])}${unit}`,
      2,
      ({ overLimits }) => overLimits[limit] ?? '',
    ],
  );
  if (!failing.length) return [];
  return [
    { ...filledTable(title, failing, [...who, why]), only: ['terminal', 'csv', 'screen'] },
    { ...filledTable(title, failing, [...who, ...byLimit]), only: ['pdf'] },
  ];
}

export const testSections = (result: ShockResult): Section[] => [...testSummary(result), ...failureTables(result)];

/** With a `figure`, the positions are listed by that alone. */
export function shockSections(result: ShockResult, figure?: string): Section[] {
  const { scenarios } = result.totals;
  const figures = figure && Object.hasOwn(SHOCK_FIGURES, figure) ? [figure] : Object.keys(SHOCK_FIGURES);
  const errors = table(
    'Price ± (99%)',
    result.positions,
    [
      ...whoColumns<ShockLine>(result),
      ...allOf(result.totals).map(
        (each, s): ColumnOf<ShockLine> => [nameOf(each), 4, (line) => allOf(line)[s].halfWidths.price],
      ),
    ],
    { only: ['csv'] },
  );
  return [
    shockTotals(result),
    chart('Profit and loss', 'marked', 'Parallel shift (bp)', 'Profit ($)', [
      {
        name: 'Total',
        x: scenarios.map(({ shiftBp }) => shiftBp as number),
        y: scenarios.map(({ change }) => change),
        unlisted: true,
      },
    ]),
    ...figures.map(
      (each): Table => ({ ...shockTable(result, each), only: !figure && each === 'value' ? ['csv'] : undefined }),
    ),
    errors,
    ...testSections(result),
    ...closingSections(result),
  ];
}
