// Rows that belong to no table: blank ones, a Markdown fence, and units under the headings.
import { isMissing, readNumber } from './cells.ts';
import { looksLikeDate } from './dates.ts';
import type { OnRow } from './delimited.ts';

const HEADINGS_WITHIN = 50;
const PLAIN_UNIT = /^(%|pct|percent|\$|usd|dollars|#|count|units?|text|date|ratio|yyyy\W?mm(\W?dd)?)$/i;
const SCALING_UNIT = /^((in )?(\$|usd)? ?(000'?s?|k|mm|bn|thousands|millions)|bps?|years|yrs|months|mos|days)$/i;

const ODD_SPACE = /[\u00a0\u2007\u2009\u202f\u200b\ufeff]/;

/** Web pages and spreadsheets put no-break and zero-width spaces into names. */
export function withPlainSpaces(text: string): string {
  return text.replace(/[\u200b\ufeff]/g, '').replace(/[\u00a0\u2007\u2009\u202f]/g, ' ');
}

function unitIn(cell = ''): string {
  return cell.trim().replace(/^[([]|[)\]]$/g, '');
}

function areUnitsOf(headings: string[], cells: string[]): boolean {
  const isUnit = (cell: string): boolean => PLAIN_UNIT.test(unitIn(cell)) || SCALING_UNIT.test(unitIn(cell));
  return (
    cells.length > 1 &&
    cells.every((cell, column) => isMissing(cell) || (isUnit(cell) && headings[column]?.trim())) &&
    !headings.some((cell) => readNumber(cell) !== undefined || looksLikeDate(cell))
  );
}

/** A unit that changes what figures mean joins its heading. So the first rows are held back, each until the next, or `end`. */
export function trimmed(onRow: OnRow): { onRow: OnRow; end(): void } {
  let held: [cells: string[], row: number] | undefined;
  let count = 0;
  const end = (): void => {
    const last = held;
    held = undefined;
    if (last) onRow(...last);
  };
  return {
    end,
    onRow(given, row) {
      const cells = given.some((cell) => ODD_SPACE.test(cell)) ? given.map(withPlainSpaces) : given;
      if (!cells.some((cell) => cell.trim()) || /^```\w*$/.test(cells[0].trim())) return;
      if (held && areUnitsOf(held[0], cells)) {
        held[0] = held[0].map((heading, c) =>
          SCALING_UNIT.test(unitIn(cells[c])) ? `${heading} (${unitIn(cells[c])})` : heading,
        );
        return;
      }
      end();
      if (++count > HEADINGS_WITHIN) onRow(cells, row);
      else held = [cells, row];
    },
  };
}
