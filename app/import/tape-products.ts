// Finds the loans that are not level-pay and fixed-rate, from every column that may say so.
import { cellAt, isMissing, readNumber } from './cells.ts';
import { headingKey, type Row, withoutUnits } from './table.ts';
import type { TapeColumns } from './tape-columns.ts';

const ADJUSTABLE = 'Adjustable-rate (ARM) loans are not modelled';
const INTEREST_ONLY = 'Interest-only loans are not modelled';
const UNMODELLED: [words: RegExp, reason: string][] = [
  [/\barms?\b|arm\d|\darm|\badj|variable|\bvar\b|float|hybrid|^\d{1,2}\/[16]\b(?!\/)/i, ADJUSTABLE],
  [/\bi\/?o\b|\dio\b|int(erest)?.?(only|first)/i, INTEREST_ONLY],
  [/balloon|\bstep|\bgpm\b/i, 'Balloon and step-rate loans are not modelled'],
];
const DENIED = /\b(non|not|no)[\s-]*(interest.only|\S+)/gi;
const PRODUCT_HEADING = /product|amort(?!.*date)|(loan|rate|mortgage|payment)(type|program|desc)|fixed.*(arm|adj|var)/;
const PRODUCT_CELL = /^(frm|(.* )?arm|(fixed|adjustable|variable)(.rate)?|interest.only)$/i;
/** A modified loan keeps columns for what it once was. */
const FORMER = /^(origination|prior|previous)/;
const FLAG = '(loan|security|product|yn|flag|ind|indicator|type|term|period|months)*';
const ARM_FLAG = new RegExp(`^(is|flag)?(arm|adjustable(rate)?)${FLAG}$`);
const IO_FLAG = new RegExp(`^(is|flag)?(io|int(erest)?only)${FLAG}$`);
const NO = /^(n|f|false|0+([.,]0+)?|frm|(no|fix|full|amort).*)$/i;

/** Gives why a row cannot be modelled, if it cannot. A field that the user mapped is read from that column alone. */
export function productReader(
  headings: string[],
  columns: TapeColumns,
  mapped: string[],
  sample: Row[],
  warnings: string[],
): (cells: string[]) => string | undefined {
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
  if (!products.length && !armFlags.length && (columns.index ?? columns.margin) === undefined)
    warnings.push('The tape does not say whether its loans are fixed-rate, and they were taken to be.');

  return (cells) => {
    const text = (column: number | undefined): string => cellAt(cells, column);
    const isSet = (column: number | undefined): boolean => !isMissing(text(column)) && !NO.test(text(column));
    const margin = readNumber(text(columns.margin)) ?? 0;
    const indexed = (margin > 0 && margin < 50) || (/[a-z]/i.test(text(columns.index)) && isSet(columns.index));
    if (indexed || armFlags.some(isSet) || /^[av]$/i.test(text(columns.product))) return ADJUSTABLE;
    const described = products.map((column) => text(column).replace(DENIED, ''));
    const named = UNMODELLED.find(([words]) => described.some((each) => words.test(each)));
    return named?.[1] ?? (ioFlags.some(isSet) ? INTEREST_ONLY : undefined);
  };
}
