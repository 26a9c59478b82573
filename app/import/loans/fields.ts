// A row's cells as months and percentages, by field.

import { parseTenor } from '../../../engine/market/tenor.ts';
import { cellAt, isMissing, readNumber } from '../table/cells.ts';
import { Ambiguity } from '../table/question.ts';
import type { Row } from '../table/table.ts';
import type { MonthCount } from './calendar.ts';
import type { TapeColumns } from './columns.ts';

export type TapeField = keyof TapeColumns;

/** What the readers of a tape's rows share. A figure that a row lacks is NaN. */
export interface Tape {
  headings: string[];
  columns: TapeColumns;
  /** The first loans. */
  sample: Row[];
  has(field: TapeField): boolean;
  text(cells: string[], field: TapeField): string;
  months(cells: string[], field: TapeField): number;
  /** From the date of the balances to the field's date. */
  monthsUntil(cells: string[], field: TapeField): number;
  monthCount: MonthCount;
  /** The date of the balances is known. */
  dated: boolean;
  /** Asks the user about any unused column that may be one of these. */
  beforeAssuming(fields: TapeField[]): void;
  /** Each warning is kept once. */
  warn(warning: string): void;
}

export function inYears(heading = ''): boolean {
  return /year|yrs/i.test(heading);
}

export function tapeOf(
  given: Pick<Tape, 'headings' | 'columns' | 'sample' | 'monthCount' | 'warn' | 'beforeAssuming'>,
  asOf?: string,
): Tape {
  const { headings, columns, monthCount } = given;
  const scales = headings.map((heading) => (inYears(heading) ? 12 : 1));
  const text = (cells: string[], field: TapeField): string => cellAt(cells, columns[field]);
  const dated = !!asOf || columns.period !== undefined;
  return {
    ...given,
    dated,
    text,
    has: (field) => columns[field] !== undefined,
    months(cells, field) {
      const cell = text(cells, field);
      if (!cell) return Number.NaN;
      const count = readNumber(cell);
      return count === undefined
        ? 12 * (parseTenor(cell)?.years ?? Number.NaN)
        : count * scales[columns[field] as number];
    },
    monthsUntil(cells, field) {
      if (isMissing(text(cells, field))) return Number.NaN;
      if (!dated)
        throw new Ambiguity(
          {
            field: 'asOf',
            text: `The tape has dates such as "${headings[columns[field] as number]}" in place of months, so it needs the date of its balances.`,
          },
          '--as-of YYYY-MM-DD',
        );
      return monthCount(text(cells, field)) - monthCount(asOf ?? text(cells, 'period'));
    },
  };
}

/** The first of these that is a number. Later ones are not worked out. */
export function firstKnown(...sources: (() => number)[]): number {
  for (const source of sources) {
    const value = source();
    if (!Number.isNaN(value)) return value;
  }
  return Number.NaN;
}
