// How a report names and lists a book's positions.

import { KINDS } from '../../book/security.ts';
import { PASS_THROUGH_PROGRAMS } from '../../deal/programs.ts';
import { deskConvexity, money } from '../../report/format.ts';
import { type ColumnOf, ERROR, filledTable, type Table, table, withError } from '../../report/model.ts';
import { dealStem } from './book-deals.ts';
import type { BookFigures, BookLine, BookResult, Named, OfHoldings } from './book-result.ts';
import { ON_LONGS, onLongs, ownColumns } from './breakdown.ts';
import { TENORS } from './exposure.ts';

export type Line = BookFigures &
  Partial<Omit<BookLine, 'halfWidths'>> & { halfWidths: BookFigures & { oasBp?: number | null } };

export const figure = withError<BookFigures, Line>;

export const ASSUMED_WORDS: Record<string, string> = {
  program: 'program',
  wacPct: 'WAC',
  wamMonths: 'WAM',
  ageMonths: 'age',
  termMonths: 'term',
  loanSize: 'loan size',
  couponPct: 'par rate',
  resetEveryMonths: 'months between resets',
};
export const assumedInWords = (assumed: string[] = []): string =>
  assumed.map((name) => ASSUMED_WORDS[name] ?? name).join(', ');

/** A filing calls every pool by its issuer's name, and a list by its CUSIP, which tell less than its terms do. */
export function labelOf({ name, description, cusip, kind }: Partial<Named>): string {
  const tellsLittle = kind === 'class' || (cusip && (name === cusip || !/\d/.test(name ?? '')));
  return (tellsLittle && description) || (name ?? '');
}

/** How a table names its positions. A book of deals that keep their own dates names them as its file does. */
export function whoColumns<Item extends Partial<Named>>({ asOf }: Pick<OfHoldings, 'asOf'>): ColumnOf<Item>[] {
  return asOf
    ? [
        ['Security', undefined, labelOf],
        ['CUSIP', undefined, (line) => line.cusip],
      ]
    : [
        ['Deal', undefined, (line) => line.deal && dealStem(line.deal)],
        ['Class', undefined, (line) => line.name],
      ];
}

export function totalName({ asOf }: OfHoldings, complete: boolean): Partial<Named> {
  return { [asOf ? 'name' : 'deal']: complete ? 'Total' : 'Total (incomplete)' };
}

const basisOf = (line: Line): string =>
  line.error || line.priced === undefined ? '' : line.approximate ? 'Talk' : line.priced ? 'Market' : 'Model value';
const ifPriced = (line: Line, value: number | null | undefined): number | null | undefined | string =>
  line.priced === false ? '' : value;

export function positionTables(result: BookResult, lines: Line[]): Table[] {
  const who = whoColumns<Line>(result);
  const held: ColumnOf<Line>[] = [
    ['Current face', 'money', (line) => line.face],
    ['Price', 3, (line) => line.price],
  ];
  const statics: ColumnOf<Line>[] = [
    ['Yield (%)', 3, (line) => line.yieldPct],
    ['I-spread (bp)', 0, (line) => line.iSpreadBp],
    ['Average life', 2, (line) => line.averageLife],
  ];
  const oas: ColumnOf<Line> = ['OAS (bp)', 1, (line) => ifPriced(line, line.oasBp)];
  const whole: ColumnOf<Line>[] = [
    ...who,
    ...held,
    ['Basis', undefined, basisOf],
    ...figure('Value', 'money', (line) => line.value),
    oas,
    [ERROR, 1, (line) => ifPriced(line, line.halfWidths.oasBp)],
    ...figure('Duration', 2, (line) => line.effectiveDuration),
    ...figure('Convexity', 2, (line) => deskConvexity(line.effectiveConvexity)),
    ...statics,
  ];
  const note = `Values include accrued interest. A position with no price has a model value, at zero OAS. Yields and lives are at model speeds on forward rates. Convexity is in years² over 100.${onLongs(result.positions) ? ` ${ON_LONGS}` : ''}`;
  if (!result.asOf)
    return [
      table('Positions', lines, whole, {
        note: `${note} ± is the half-width of the 99% interval, and for the total it allows for shared paths.`,
      }),
    ];
  const widest = (read: (line: BookLine) => number | null): number =>
    result.positions.reduce((most, line) => Math.max(most, read(line) ?? 0), 0);
  const bars = `The widest 99% error bars are ±${money(
    widest((line) => line.halfWidths.oasBp),
    2,
  )} bp of OAS and ±${money(
    widest((line) => line.halfWidths.effectiveDuration),
    3,
  )} of duration.`;
  // A name of the user's own, such as P12, does not tell what a pool is.
  const untold = (line: Line): Line['terms'] =>
    line.kind === 'pool' && labelOf(line) !== line.description ? line.terms : undefined;
  const terms: ColumnOf<Line>[] = [
    ['Coupon', 2, (line) => untold(line)?.couponPct],
    ['WAM', 0, (line) => untold(line)?.wamMonths],
  ];
  const brief: ColumnOf<Line>[] = [
    ...who,
    ...(lines.some(({ cusip }) => cusip) ? [] : terms),
    ...held,
    ['Value', 'money', (line) => line.value],
    statics[0],
    oas,
    ['Duration', 2, (line) => line.effectiveDuration],
    ['Convexity', 2, (line) => deskConvexity(line.effectiveConvexity)],
    ['Life', 1, (line) => line.averageLife],
    ['DV01', 'money', (line) => line.dv01],
  ];
  const more: ColumnOf<Line>[] = [
    ...figure('DV01', 'money', (line) => line.dv01),
    ...TENORS.flatMap((tenor) => figure(`DV01 ${tenor}`, 'money', (line) => line.keyRateDv01s[tenor])),
    ['Kind', undefined, (line) => line.kind && KINDS[line.kind]],
    ...termColumns<Line>(),
    ['Contracts', 'plain', (line) => line.contracts],
    ['Row', 0, (line) => line.row],
    ...ownColumns(result.positions).map(
      (heading): ColumnOf<Line> => [`File: ${heading}`, undefined, (line) => line.own?.[heading]],
    ),
  ];
  return [
    { ...table('Positions', lines, [...whole, ...more]), only: ['csv'], totalled: true },
    {
      ...filledTable('Positions', lines, brief, `${note} ${bars}`),
      only: ['terminal', 'pdf', 'screen'],
      totalled: true,
    },
  ];
}

export function termColumns<Item extends Partial<Pick<BookLine, 'terms' | 'assumed'>>>(): ColumnOf<Item>[] {
  return [
    ['Program', undefined, ({ terms }) => terms?.program && PASS_THROUGH_PROGRAMS[terms.program].label],
    ['Coupon (%)', 3, ({ terms }) => terms?.couponPct],
    ['WAC (%)', 3, ({ terms }) => terms?.wacPct],
    ['WAM', 0, ({ terms }) => terms?.wamMonths],
    ['Age', 0, ({ terms }) => terms?.ageMonths],
    ['Loan size', 'money', ({ terms }) => terms?.loanSize],
    ['Factor', 8, ({ terms }) => terms?.factor],
    ['Assumed', undefined, ({ assumed }) => assumedInWords(assumed)],
  ];
}
