import { InputError, inDigits } from '../../../engine/errors.ts';
import { LIMITS } from '../../../engine/limits.ts';
import type { BookFile } from '../../book/book-file.ts';
import type { BookRow } from '../../book/rows.ts';
import type { DecimalMark } from '../table/cells.ts';
import type { ColumnsRead, Mapping } from '../table/columns.ts';
import type { DateOrder } from '../table/dates.ts';
import type { TableRequest } from '../table/table.ts';

export interface HoldingsRequest extends TableRequest {
  decimalMark?: DecimalMark;
  dateOrder?: DateOrder;
  columns?: Mapping;
  /** Only the securities are wanted, as of hedges. */
  amountsIgnored?: boolean;
}

export interface Holdings extends ColumnsRead, Partial<Pick<BookFile, 'name' | 'asOf' | 'market' | 'deals'>> {
  /** What kind of file it is, in words. */
  layout: string;
  /** It is a saved book, whose date is the one to value it on. Any other file's is only that of its holdings. */
  saved?: boolean;
  rows: BookRow[];
  warnings: string[];
}

/** `spare` allows for rows that may turn out not to be positions. */
export function refuseTooMany(count: number, spare = 0): void {
  if (count > LIMITS.positions + spare)
    throw new InputError(`A book can have up to ${inDigits(LIMITS.positions)} positions, and this has more. Split it.`);
}
