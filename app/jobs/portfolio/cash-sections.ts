import { groupedBy, range, sum } from '../../../engine/numerics/arrays.ts';
import { type ColumnOf, chart, filledTable, type Section, type Table, table } from '../../report/model.ts';
import type { Named, OfHoldings } from '../book/book-result.ts';
import { closingSections } from '../book/book-sections.ts';
import { whoColumns } from '../book/position-tables.ts';

/** In currency, by month. */
export interface Paid {
  principal: number[];
  interest: number[];
}

type Line = Named & Paid & { face: number };

export interface CashResult extends OfHoldings {
  scenario: string;
  /** The first day of each month in which cash is paid. */
  dates: string[];
  /** These two are with no shift. */
  instruments: Line[];
  totals: Paid & { complete: boolean };
  scenarios: (Paid & { name: string; shiftBp: number })[];
}

const over = (amounts: number[], months: number[]): number => sum(months.map((k) => amounts[k]));
const YEARS_BY_POSITION = 5;

/** `shown` names the scenario whose months are listed. */
export function cashSections(result: CashResult, shown?: string): Section[] {
  const { dates, scenarios, instruments, scenario } = result;
  const one =
    scenarios.find(({ name }) => name === shown) ??
    (scenarios.find(({ shiftBp }) => !shiftBp) as (typeof scenarios)[number]);
  const years = groupedBy(range(dates.length), (k) => dates[k].slice(0, 4));
  const year: ColumnOf<number[]> = ['Year', undefined, ([k]) => dates[k].slice(0, 4)];
  const byYear = (part: keyof Paid, title: string): Table =>
    table(title, years, [
      year,
      ...scenarios.map((each): ColumnOf<number[]> => [each.name, 'money', (months) => over(each[part], months)]),
    ]);
  const month: ColumnOf<number> = ['Month', undefined, (k) => dates[k].slice(0, 7)];
  const monthly = (paid: Paid, prefix = ''): ColumnOf<number>[] => [
    [prefix ? `${prefix} principal` : 'Principal', 'money', (k) => paid.principal[k]],
    [prefix ? `${prefix} interest` : 'Interest', 'money', (k) => paid.interest[k]],
  ];
  const time = dates.map((date) => Number(date.slice(0, 4)) + (Number(date.slice(5, 7)) - 0.5) / 12);
  const leftAfter = ({ principal }: Paid): number[] => {
    let left = sum(principal);
    return principal.map((paid) => {
      left -= paid;
      return left;
    });
  };
  const early = years
    .slice(0, YEARS_BY_POSITION)
    .flatMap((months): ColumnOf<Line>[] =>
      (['principal', 'interest'] as const).map((part) => [
        `${dates[months[0]].slice(0, 4)} ${part}`,
        'money',
        (line) => over(line[part], months),
      ]),
    );
  const note = `At ${scenario}, with rates following their forwards. A swap's net payment is interest, a future pays nothing, and the price of a TBA is not taken off.`;
  return [
    table('Cash by month', range(dates.length), [month, ...scenarios.flatMap((each) => monthly(each, each.name))], {
      only: ['csv'],
    }),
    chart(
      `Cash by year: ${one.name}`,
      'bar',
      'Year',
      'Cash ($)',
      (['principal', 'interest'] as const).map((part) => ({
        name: part === 'principal' ? 'Principal' : 'Interest',
        x: years.map(([k]) => Number(dates[k].slice(0, 4))),
        y: years.map((months) => over(one[part], months)),
      })),
    ),
    chart(
      'Principal still to come',
      'line',
      'Year',
      'Principal ($)',
      scenarios.map((each) => ({ name: each.name, x: time, y: leftAfter(each) })),
    ),
    { ...byYear('principal', 'Principal by year'), note },
    byYear('interest', 'Interest by year'),
    table(
      `Cash by month: ${one.name}`,
      range(dates.length),
      [month, ...monthly(one), ['Cash', 'money', (k) => one.principal[k] + one.interest[k]]],
      { only: ['terminal', 'pdf', 'screen'] },
    ),
    ...(instruments.length
      ? [
          filledTable(
            'Cash by position',
            instruments,
            [...whoColumns<Line>(result), ['Current face', 'money', (line) => line.face], ...early],
            'With no shift. The JSON has every month.',
          ),
        ]
      : []),
    ...closingSections(result),
  ];
}
