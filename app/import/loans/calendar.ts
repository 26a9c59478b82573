// A tape's dates, all read in one order.

import { askDateOrder, type DateOrder, readDate, readMonth } from '../table/dates.ts';
import type { OnRow } from '../table/delimited.ts';
import type { Row } from '../table/table.ts';

/** Gives 12 × year + month, or NaN. It asks for the order only when a date that matters depends on it. */
export type MonthCount = (cell: string) => number;

const EITHER_ORDER = /^\s*\d\d?[/.-]\d\d?[/.-]\d{2,4}\b/;
const MOST_REMEMBERED = 100_000;

/** Watches every cell, in any column, for dates that can be read only one way. The commoner way wins. */
export function orderWatcher(): { onRow: OnRow; order(): DateOrder | undefined } {
  let lead = 0;
  return {
    onRow(cells) {
      for (const cell of cells)
        if (EITHER_ORDER.test(cell)) lead += Number(!!readDate(cell, 'mdy')) - Number(!!readDate(cell, 'dmy'));
    },
    order: () => (lead > 0 ? 'mdy' : lead < 0 ? 'dmy' : undefined),
  };
}

/** With no other evidence, reporting months that are each the first of a month show the order. */
export function orderOfPeriods(periods: string[]): DateOrder | undefined {
  const written = [...new Set(periods.filter((cell) => EITHER_ORDER.test(cell)))];
  const orders = (['mdy', 'dmy'] as const).filter((order) =>
    written.every((cell) => readDate(cell, order)?.endsWith('-01')),
  );
  return written.length > 1 && orders.length === 1 ? orders[0] : undefined;
}

export function orderShownBy(sample: Row[]): DateOrder | undefined {
  const watcher = orderWatcher();
  for (const { cells, row } of sample) watcher.onRow(cells, row);
  return watcher.order();
}

export function monthCounter(order: DateOrder | undefined): MonthCount {
  const known = new Map<string, number>();
  return (cell) => {
    let count = known.get(cell);
    if (count !== undefined) return count;
    const read = readMonth(cell, order ?? 'mdy')?.slice(0, 7);
    if (!order && read !== readMonth(cell, 'dmy')?.slice(0, 7)) throw askDateOrder(cell);
    const [year, month] = (read ?? '').split('-').map(Number);
    count = month >= 1 && month <= 12 ? 12 * year + month : Number.NaN;
    if (known.size < MOST_REMEMBERED && cell.length < 13) known.set(cell, count);
    return count;
  };
}

export function monthLabel(count: number): string {
  return `${Math.floor((count - 1) / 12)}-${String(((count - 1) % 12) + 1).padStart(2, '0')}`;
}
