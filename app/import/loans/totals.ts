// Tells a tape's rows of totals from its loans.
import { cellAt } from '../table/cells.ts';

const LABEL = /^((grand |sub-?|pool )?totals?|(weighted )?average|sum)\b/i;

/** `isTotal` must see every row, in order. */
export function totalsWatcher(idColumn: number | undefined): {
  isTotal(cells: string[], balance: number): boolean;
  warnings(): string[];
} {
  let [total, count, lastAddsUp] = [0, 0, false];
  return {
    isTotal(cells, balance) {
      const id = cellAt(cells, idColumn);
      const label = cells.find(Boolean)?.trim() ?? '';
      const addsUp = count > 1 && Math.abs(balance - total) < 1;
      const unnumbered = idColumn !== undefined && (!id || /loans|count/i.test(id));
      if ((LABEL.test(label) && (!id || id === label || addsUp)) || (unnumbered && addsUp)) return true;
      if (balance > 0) [total, count, lastAddsUp] = [total + balance, count + 1, addsUp];
      return false;
    },
    warnings: () =>
      lastAddsUp
        ? [
            "The last row's balance is the sum of the others. It was read as a loan: remove it if it is a row of totals.",
          ]
        : [],
  };
}
