// A table's row as a book's: its numbers and dates written one way. A cell that cannot be read is kept as it is.

import { addDays } from '../../../engine/market/dates.ts';
import { bareCusip, looksLikeCusip } from '../../book/cusip.ts';
import { monthAloneIn } from '../../book/row-values.ts';
import type { BookRow, RowField } from '../../book/rows.ts';
import { readWords } from '../../book/words.ts';
import { parseAmount } from '../../deal/numbers.ts';
import { amountScale, cellAt, decimalMarkOf, isMissing, readNumber, tidy } from '../table/cells.ts';
import { columnsRead, findColumns, type Headed } from '../table/columns.ts';
import { type DateOrder, dateOrderOf, readDate } from '../table/dates.ts';
import { readMonthOrDate } from '../table/months.ts';
import type { Row } from '../table/table.ts';
import { type Field, VOCABULARY } from '../vocabulary.ts';
import { HOLDING_WANTS, type HoldingColumn, QUOTE_UNITS } from './columns.ts';
import type { HoldingsRequest } from './result.ts';

export interface RowReader {
  read(row: Row): BookRow;
  /** From a column of the holdings' date. */
  asOf?: string;
  warnings: string[];
}

const [LONG, SHORT] = [/^(l|long|b|buy|bought|rec(eive)?)$/i, /^(s|short|sell|sold|pay)$/i];
const PLAIN = ['deal', 'class', 'pool', 'contract', 'program', 'term', 'index'] as const;
const FIGURES = [
  'coupon',
  'wac',
  'wam',
  'age',
  'factor',
  'delay',
  'interestOnly',
  'margin',
  'reset',
  'resetEvery',
  'firstCap',
  'periodicCap',
  'lifeCap',
  'floor',
] as const;
const AMOUNTS = ['face', 'originalFace', 'contracts', 'marketValue', 'loanSize'] as const;
const DATES = ['maturity', 'issued', 'settlement'] as const;
export const OVERHANG = 'The row has more cells than there are headings. Put quotes around amounts that hold commas.';
const MOST_OWN_COLUMNS = 24;
/** No coupon in percent is this low in a whole book. */
const SMALL_RATE = 0.12;

/** Pools mature on the 1st, 15th, 20th or 25th, and Treasuries on the 15th or a month's last day. */
function dateOrderIn(dates: string[], warnings: string[]): DateOrder {
  const isUsual = (date: string | undefined): boolean =>
    !!date && (/-(01|15|20|25)$/.test(date) || addDays(date, 1).endsWith('-01'));
  const full = [...new Set(dates)].filter((cell) => readDate(cell, 'mdy') ?? readDate(cell, 'dmy'));
  const usual = (['mdy', 'dmy'] as const).filter((order) => full.every((cell) => isUsual(readDate(cell, order))));
  return usual.length === 1 ? usual[0] : dateOrderOf(full, false, warnings);
}

const headsQuote = (heading: string, field: Field): boolean => findColumns([heading], { quote: [field] }).quote === 0;

export function rowReader(table: Headed<HoldingColumn>, body: Row[], request: HoldingsRequest): RowReader {
  const { headings, columns } = table;
  const warnings: string[] = [];
  const heading = (name: HoldingColumn): string => headings[columns[name] ?? -1] ?? '';
  const text = (cells: string[], name: HoldingColumn): string =>
    cellAt(cells, columns[name]).replace(/^'(?=[=+@-])/, '');
  const described = body.filter(({ cells }) => !text(cells, 'deal'));
  const cellsOf = (names: readonly HoldingColumn[], rows = described): string[] =>
    names.flatMap((name) => (columns[name] === undefined ? [] : rows.map(({ cells }) => text(cells, name))));
  const mark =
    request.decimalMark ??
    decimalMarkOf(
      [...cellsOf(['face', 'originalFace'], body), ...cellsOf(['marketValue'])],
      [...cellsOf(['price'], body), ...cellsOf(['coupon', 'wac'])],
    );
  const order = request.dateOrder ?? dateOrderIn(cellsOf([...DATES, 'asOf']), warnings);

  function scaleOf(name: (typeof FIGURES)[number]): number {
    const { unit } = VOCABULARY[HOLDING_WANTS[name][0]];
    if (name === 'factor') return heading(name).includes('%') ? 0.01 : 1;
    if (unit === 'months') return /\b(years|yrs)\b/i.test(heading(name)) ? 12 : 1;
    if (unit !== 'percent' || /\bbps?\b/i.test(heading(name))) return unit === 'percent' ? 0.01 : 1;
    const values = cellsOf([name]).map((cell) => (cell.includes('%') ? 1 : (readNumber(cell) ?? 0)));
    if (!values.some(Boolean) || values.some((value) => value >= SMALL_RATE)) return 1;
    warnings.push(`"${heading(name)}" was read as decimals, since its rates are too low to be in percent.`);
    return 100;
  }
  const scales = new Map<HoldingColumn, number>([
    ...FIGURES.map((name): [HoldingColumn, number] => [name, scaleOf(name)]),
    ...[...AMOUNTS, 'par' as const].map((name): [HoldingColumn, number] => [name, amountScale(heading(name))]),
  ]);

  function figure(cell: string, name: HoldingColumn): string {
    const value = readNumber(cell);
    const scale = cell.includes('%') ? (name === 'factor' ? 0.01 : 1) : (scales.get(name) as number);
    return value === undefined ? cell : String(tidy(value * scale));
  }

  function amount(cell: string, name: HoldingColumn, short: boolean): string {
    const plain = readNumber(cell, mark);
    // One with a unit of its own, such as 2.5mm, ignores its heading's.
    const value = plain === undefined ? parseAmount(cell) : plain * (scales.get(name) as number);
    if (value === undefined) return mark === 'comma' && readNumber(cell, 'point') !== undefined ? `${cell}?` : cell;
    return String(Number((short && name !== 'loanSize' ? -Math.abs(value) : value).toPrecision(15)));
  }

  /** A TBA's month is kept as it is, since it does not settle on the first. */
  const date = (cell: string, name: HoldingColumn): string =>
    name === 'settlement' && monthAloneIn(cell) ? cell : (readMonthOrDate(cell, order) ?? cell);

  const [, quoteUnit = ''] =
    Object.entries(QUOTE_UNITS).find(([field]) => headsQuote(heading('price'), field as Field)) ?? [];
  const quote = (cell: string): string =>
    quoteUnit && readNumber(cell) !== undefined ? `${readNumber(cell)}${quoteUnit}` : cell;

  const own = columnsRead(table)
    .unused.slice(0, MOST_OWN_COLUMNS)
    .map((name) => [name, headings.indexOf(name)] as const);

  function faultIn(cells: string[]): string | undefined {
    const [side, currency] = [text(cells, 'side'), text(cells, 'currency')];
    if (cells.slice(headings.length).some(Boolean)) return OVERHANG;
    if (side && !SHORT.test(side) && !LONG.test(side))
      return `The side, "${side.slice(0, 40)}", is neither Long nor Short.`;
    return isMissing(currency) || /^(usd|us ?\$|\$|u\.?s\.? dollars?)$/i.test(currency)
      ? undefined
      : 'It is not in US dollars.';
  }

  /** With both a name and a description, the one that says what it is names it. */
  function namesIn(cells: string[]): Pick<BookRow, 'name' | 'cusip' | 'own'> {
    const [name, description, identifier] = [
      text(cells, 'name'),
      text(cells, 'description'),
      text(cells, 'identifier'),
    ];
    const said = name && description ? ([name, description].find(readWords) ?? name) : name || description;
    const isId = looksLikeCusip(bareCusip(identifier));
    const others = own.filter(([, column]) => cells[column]).map(([label, column]) => [label, cells[column]]);
    if (name && description)
      others.push(said === name ? [heading('description'), description] : [heading('name'), name]);
    const words = name && description && readWords(name) && readWords(description) ? `${name} ${description}` : said;
    return {
      name: words || (isId ? '' : identifier),
      cusip: text(cells, 'cusip').replace(/^'(.*)'$/, '$1') || (isId ? identifier : ''),
      own: others.length ? Object.fromEntries(others) : undefined,
    };
  }

  function read({ cells, row }: Row): BookRow {
    const short = SHORT.test(text(cells, 'side'));
    const fields: [RowField, string][] = [
      ...PLAIN.map((name): [RowField, string] => [name, text(cells, name)]),
      ...FIGURES.map((name): [RowField, string] => [name, figure(text(cells, name), name)]),
      ...AMOUNTS.map((name): [RowField, string] => [name, amount(text(cells, name), name, short)]),
      ...DATES.map((name): [RowField, string] => [name, date(text(cells, name), name)]),
      ['price', quote(text(cells, 'price'))],
      ['type', [...new Set([text(cells, 'type'), text(cells, 'couponType')])].filter(Boolean).join(', ')],
    ];
    const whole: BookRow = { row, ...namesIn(cells), ...Object.fromEntries(fields), fault: faultIn(cells) };
    if (isMissing(whole.face)) whole.face = amount(text(cells, 'par'), 'par', short) || whole.face;
    return Object.fromEntries(Object.entries(whole).filter(([, value]) => value));
  }
  const [dated] = cellsOf(['asOf']);
  return { read, warnings, asOf: dated && /as.?of/i.test(heading('asOf')) ? readDate(dated, order) : undefined };
}
