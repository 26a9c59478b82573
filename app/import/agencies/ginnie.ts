// Ginnie Mae's monthly files: pools and Platinums with pipes, and factors and REMIC classes in fixed widths.

import { InputError } from '../../../engine/errors.ts';
import { addMonths, isDate } from '../../../engine/market/dates.ts';
import { cellAt } from '../table/cells.ts';
import { CUT_SHORT, type LineReader, type OnRecord } from './record.ts';

const ADJUSTABLE = /^(A[FQRSTX]|F[BLT]|[QRSTX]L)$/;
const NOT_LEVEL = /^(C[LS]|L[MS]|P[LN]|RX|G[ADPT]|SN|H[AM]|R[AFM]|[AM]L)$/;

function faultOf(type: string): string | undefined {
  if (ADJUSTABLE.test(type))
    return "An adjustable Ginnie Mae pool, whose resets the agency's file does not give. Enter its terms in place of its CUSIP.";
  return NOT_LEVEL.test(type) ? `Not a pool of level-payment home loans: its type is ${type}.` : undefined;
}

const programOf = (indicator: string): string => (indicator === 'X' ? 'ginnie-1' : 'ginnie-2');

/** The month of the factors for a reporting period, which is written YYYYMM. */
export function factorMonth(period = ''): string {
  const first = `${period.slice(0, 4)}-${period.slice(4, 6)}-01`;
  return isDate(first) ? addMonths(first, 1).slice(0, 7) : '';
}

/** A Platinum's row has no count of loans, so its later cells are one place to the left. */
export function poolRows(onRecord: OnRecord): LineReader<string[]> {
  let [month, pools, ended] = ['', 0, false];
  return {
    add(cells, row) {
      const kind = cellAt(cells, 0);
      if (kind === 'HP') [month, pools, ended] = [factorMonth(cellAt(cells, 1)), 0, false];
      if (kind === 'TP') {
        ended = true;
        if (Number(cellAt(cells, 3)) > pools)
          throw new InputError(`It has ${pools} pools, and its last row says ${cellAt(cells, 3)}. ${CUT_SHORT}`);
      }
      if (kind !== 'PS') return;
      if (!month || cells.length < 19) throw new InputError(`Row ${row}: ${CUT_SHORT}`);
      pools++;
      const at = (place: number): string | undefined => cellAt(cells, place) || undefined;
      // Only a loan size or a balance can be in the thousands, so the WAC's place tells the two layouts apart.
      const isPlatinum = Number(at(16)) > 0 ? Number(at(16)) < 100 : cells.length === 32;
      const later = (place: number): string | undefined => at(place - Number(isPlatinum));
      onRecord({
        row,
        cusip: cellAt(cells, 1).toUpperCase(),
        pool: cellAt(cells, 2).toUpperCase(),
        month,
        terms: {
          program: programOf(cellAt(cells, 3)),
          issued: at(5),
          coupon: at(6),
          maturity: at(7),
          factor: at(10),
          loanSize: later(15) ?? later(16),
          wac: later(17),
          wam: later(18),
          age: later(19),
          term: later(20),
        },
        fault: faultOf(cellAt(cells, 4)),
      });
    },
    finish() {
      if (!ended) throw new InputError(`It lacks its last row, which starts with TP. ${CUT_SHORT}`);
    },
  };
}

/** Columns count from 1, as in the agency's layouts. */
const between = (line: string, first: number, last: number): string => line.slice(first - 1, last).trim();

export const REMIC_LINE = /^2.{24}[\dA-Z]{9}[ \d.]{22}[ \d]{9}[ \d.]{34}/;
const COMPONENT = 'C99999999';

export function remicLines(onRecord: OnRecord): LineReader<string> {
  let ended = false;
  return {
    add(line, row) {
      ended = line[0] === '3';
      if (line[0] !== '2') return;
      const paid = between(line, 100, 108);
      if (!/^\d{8}$/.test(paid)) throw new InputError(`Row ${row}: ${CUT_SHORT}`);
      if (between(line, 26, 34) === COMPONENT) return;
      const [series, pool] = [between(line, 2, 16), between(line, 17, 25)];
      onRecord({
        row,
        cusip: between(line, 26, 34),
        pool,
        series,
        month: `${paid.slice(0, 4)}-${paid.slice(4, 6)}`,
        terms: { factor: between(line, 35, 45), coupon: between(line, 46, 56) },
        fault: `A REMIC class: ${series} ${pool}. Put its deal file in the library, with the class's CUSIP.`,
      });
    },
    finish() {
      if (!ended) throw new InputError(`It lacks its last row, which starts with 3. ${CUT_SHORT}`);
    },
  };
}

export const FACTOR_LINE = /^\w{6}[XCM].{65}[\d ]{44}\w\w[\d ]{12}/;

function implied(digits: string, decimals: number): string {
  return /^\d+$/.test(digits) ? String(Number(digits) / 10 ** decimals) : digits;
}

/** Its dates are MMDDYY. */
function dateIn(digits: string, isPast: boolean): string | undefined {
  const year = Number(digits.slice(4));
  const date = `${isPast && year >= 70 ? 1900 + year : 2000 + year}-${digits.slice(0, 2)}-${digits.slice(2, 4)}`;
  return isDate(date) ? date : undefined;
}

/** The rows have no date, so the month comes from the file's name. */
export function factorLines(month: string, onRecord: OnRecord): LineReader<string> {
  return {
    add(line, row) {
      if (!/^\w{6}[XCM]/.test(line) || (/header|trailer|total/i.test(line.slice(0, 72)) && !FACTOR_LINE.test(line)))
        return;
      if (line.length < 171) throw new InputError(`Row ${row}: ${CUT_SHORT}`);
      onRecord({
        row,
        cusip: between(line, 163, 171),
        pool: between(line, 1, 6),
        month,
        terms: {
          program: programOf(line[6]),
          factor: implied(between(line, 103, 111), 8),
          coupon: implied(between(line, 112, 116), 3),
          issued: dateIn(between(line, 119, 124), true),
          maturity: dateIn(between(line, 125, 130), false),
        },
        fault: faultOf(between(line, 117, 118)),
      });
    },
    finish() {},
  };
}
