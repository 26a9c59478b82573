// Fannie Mae's and Freddie Mac's monthly security files, which share their headings.

import { InputError } from '../../../engine/errors.ts';
import { bareCusip } from '../../book/cusip.ts';
import type { RowText } from '../../book/rows.ts';
import { cellAt, tidy } from '../table/cells.ts';
import { type Columns, findColumns, headingKey, type Wanted } from '../table/columns.ts';
import { monthReader } from '../table/months.ts';
import { CUT_SHORT, type LineReader, type OnRecord } from './record.ts';

const WANTS = {
  cusip: ['cusip'],
  pool: ['identifier', 'poolNumber'],
  month: ['period'],
  factor: ['factor'],
  delay: ['delay'],
  coupon: ['netRate'],
  wac: ['currentRate', 'wac'],
  term: ['term'],
  wam: ['wam'],
  age: ['age'],
  loanSize: ['loanSize'],
  maturity: ['maturity'],
  interestOnly: ['interestOnlyLeft'],
  index: ['index'],
  margin: ['margin'],
  netMargin: ['netMargin'],
  reset: ['monthsToReset'],
  resetEvery: ['resetEvery'],
  fixedPeriod: ['fixedPeriod'],
  firstCap: ['firstCap'],
  periodicCap: ['periodicCap'],
  lifeCap: ['lifeCap'],
  floor: ['floor'],
} satisfies Wanted<string>;
type Name = keyof typeof WANTS;

const NONE = new Set(['', '77.777', '777', '7777', '9999', '999', '99.999']);
const GOLD_DELAY = '45';

export function headsSecurityFile(cells: string[]): boolean {
  const keys = cells.map(headingKey);
  return keys.includes('securityfactor') && keys.includes('cusip');
}

function resetTerms(text: (name: Name) => string | undefined): RowText {
  const [margin, netMargin, coupon] = [text('margin'), text('netMargin'), text('coupon')].map(Number);
  const beforeFirst = 12 * Number(text('fixedPeriod')) > Number(text('age'));
  return {
    // Freddie Mac gives no gross rate. It is over the net rate by the gap between the two margins.
    wac: text('wac') ?? (coupon + margin - netMargin > 0 ? String(tidy(coupon + margin - netMargin)) : undefined),
    margin: text('margin'),
    reset: text('reset'),
    resetEvery: text('resetEvery'),
    firstCap: beforeFirst ? text('firstCap') : undefined,
    periodicCap: text('periodicCap'),
    lifeCap: text('lifeCap'),
    floor: text('floor'),
  };
}

/** These files have no last row to show that they are whole, and a spreadsheet drops the blank cells at a row's end. */
function widthWatcher(width: number, columns: Columns<Name>): LineReader<string[]> {
  let [whole, short, lastShort] = [0, 0, 0];
  return {
    add({ length }, row) {
      const lacksFactor = length <= (columns.factor ?? 0);
      const lacksTerms = whole > 0 && !short && length <= (columns.age ?? 0);
      if (lacksFactor || lacksTerms) throw new InputError(`Row ${row}: ${CUT_SHORT}`);
      lastShort = length < width ? row : 0;
      if (lastShort) short++;
      else whole++;
    },
    finish() {
      if (lastShort && short === 1 && whole > 0) throw new InputError(`Row ${lastShort}: ${CUT_SHORT}`);
    },
  };
}

/** Gives a reader of the rows under these headings. */
export function securityRows(headings: string[], onRecord: OnRecord): LineReader<string[]> {
  const columns: Columns<Name> = findColumns(headings, WANTS);
  const months = new Map<string, string | undefined>();
  function monthIn(cell: string | undefined): string | undefined {
    if (cell && !months.has(cell)) months.set(cell, monthReader([cell], 'mdy')(cell)?.slice(0, 7));
    return cell && months.get(cell);
  }
  const widths = widthWatcher(headings.length, columns);
  let lastMonth = '';
  function add(cells: string[], row: number): void {
    const isNote = cells.length === 1 && !/^\w{0,3}$/.test(cells[0].trim());
    if (isNote) return;
    widths.add(cells, row);
    function text(name: Name): string | undefined {
      const cell = cellAt(cells, columns[name]);
      return NONE.has(cell) ? undefined : cell;
    }
    const cusip = bareCusip(cellAt(cells, columns.cusip));
    if (!cusip || cusip === 'CUSIP') return;
    const month = monthIn(text('month'));
    lastMonth = month ?? lastMonth;
    const terms: RowText = {
      program: text('delay') === GOLD_DELAY ? 'gold' : 'umbs',
      delay: text('delay'),
      factor: text('factor'),
      coupon: text('coupon'),
      wac: text('wac'),
      term: text('term'),
      wam: text('wam'),
      age: text('age'),
      loanSize: text('loanSize'),
      maturity: monthIn(text('maturity')),
      interestOnly: text('interestOnly'),
    };
    if (text('margin') ?? text('reset')) Object.assign(terms, resetTerms(text));
    const fault =
      cells.length > headings.length && cells.slice(headings.length).some(Boolean)
        ? "Its row in the agency's file has more cells than there are headings. Download the file again."
        : month || columns.month === undefined
          ? undefined
          : "Its factor has no usable date in the agency's file. Download the file again.";
    onRecord({ row, cusip, pool: cellAt(cells, columns.pool).toUpperCase(), month: lastMonth, terms, fault });
  }
  return { add, finish: widths.finish };
}
