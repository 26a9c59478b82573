// What kind of loan a row is, from every column that may say so.

import { cellAt, isMissing, readNumber } from '../table/cells.ts';
import { headingKey, withoutUnits } from '../table/columns.ts';
import type { TapeColumns } from './columns.ts';
import type { Tape } from './fields.ts';

export interface Product {
  adjustable: boolean;
  interestOnly: boolean;
  balloon: boolean;
  stepped: boolean;
  /** The words that describe it, such as `5/1 ARM`. */
  words: string;
}

const ADJUSTABLE = /\barms?\b|arm\d|\darm|\badj|variable|\bvar\b|float|hybrid|(^|\|)\d{1,2}\/[16]\b(?!\/)/i;
const INTEREST_ONLY = /\bi\/?o\b|\dio\b|int(erest)?.?(only|first)/i;
const DENIED = /\b(non|not|no)[\s-]*(interest.only|\S+)/gi;
const PRODUCT_HEADING = /product|amort(?!.*date)|(loan|rate|mortgage|payment)(type|program|desc)|fixed.*(arm|adj|var)/;
const PRODUCT_CELL = /^(frm|(.* )?arm|(fixed|adjustable|variable)(.rate)?|interest.only)$/i;
/** A modified loan keeps columns for what it once was. */
const FORMER = /^(origination|prior|previous)/;
const FLAG = '(loan|security|product|yn|flag|ind|indicator|type|term|period|months)*';
const ARM_FLAG = new RegExp(`^(is|flag)?(arm|adjustable(rate)?)${FLAG}$`);
const IO_FLAG = new RegExp(`^(is|flag)?(io|int(erest)?only)${FLAG}$`);
const BALLOON_FLAG = new RegExp(`^(is|flag|arm)?balloon${FLAG}$`);
const STEP_FLAG = new RegExp(`^(interestrate)?step(rate)?${FLAG}$`);
const NO = /^(n|f|false|0+([.,]0+)?|frm|(no|fix|full|amort).*)$/i;

/** A field that the user mapped is read from that column alone. */
export function productReader(
  { headings, columns, sample, warn }: Tape,
  mapped: string[],
): (cells: string[]) => Product {
  const keys = headings.map((heading) => headingKey(withoutUnits(heading)));
  const where = (matches: (key: string, column: number) => boolean, field?: keyof TapeColumns): number[] =>
    keys.flatMap((key, column) =>
      (field && column === columns[field]) ||
      (!mapped.includes(field ?? '') && !FORMER.test(key) && matches(key, column))
        ? [column]
        : [],
    );
  const products = where(
    (key, column) => PRODUCT_HEADING.test(key) || sample.some(({ cells }) => PRODUCT_CELL.test(cellAt(cells, column))),
    'product',
  );
  const [armFlags, ioFlags] = [where((key) => ARM_FLAG.test(key)), where((key) => IO_FLAG.test(key), 'interestOnly')];
  const [balloonFlags, stepFlags] = [BALLOON_FLAG, STEP_FLAG].map((flag) => where((key) => flag.test(key)));
  if (!products.length && !armFlags.length && (columns.index ?? columns.margin) === undefined)
    warn('The tape does not say whether its loans are fixed-rate, and they were taken to be.');

  // The American Securitization Forum's tapes have 1 for fixed and 2 for adjustable.
  const armCode = keys[columns.product ?? -1] === 'amortizationtype' ? /^[av2]$/i : /^[av]$/i;

  return (cells) => {
    const text = (column: number | undefined): string => cellAt(cells, column);
    const isSet = (column: number | undefined): boolean => !isMissing(text(column)) && !NO.test(text(column));
    const margin = readNumber(text(columns.margin)) ?? 0;
    const indexed = (margin > 0 && margin < 50) || (/[a-z]/i.test(text(columns.index)) && isSet(columns.index));
    const words = products.map((column) => text(column).replace(DENIED, '')).join('|');
    return {
      adjustable: indexed || armFlags.some(isSet) || armCode.test(text(columns.product)) || ADJUSTABLE.test(words),
      interestOnly: ioFlags.some(isSet) || INTEREST_ONLY.test(words),
      balloon: balloonFlags.some(isSet) || /balloon|due in/i.test(words),
      stepped: stepFlags.some(isSet) || /\bstep|\bgpm\b/i.test(words),
      words,
    };
  };
}
