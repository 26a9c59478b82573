import Papa from 'papaparse';
import { inThirtySeconds } from '../deal/numbers.ts';
import { type Cell, ERROR, type Report, type Section, shownIn, type Table } from './model.ts';

/** Text that a spreadsheet would run as a formula. It is written after an apostrophe, which keeps it as text. */
const FORMULA = /^\s*[=+\-@]|^[\t\r]/;

export function headingsOf({ columns }: Table): string[] {
  return columns.map(({ label }, c) => (label === ERROR ? `${columns[c - 1].label} ± (99%)` : label));
}

function tableRows(table: Table): Cell[][] {
  const [{ columns, rows }, headings] = [table, headingsOf(table)];
  // A spreadsheet would take 11-16 for a date.
  const ticks = (price: number): string => inThirtySeconds(price).replace(/(\d)-/, "$1'");
  const written = (cell: Cell, c: number): Cell =>
    typeof cell !== 'number'
      ? cell
      : !Number.isFinite(cell)
        ? null
        : columns[c].format === 'ticks'
          ? ticks(cell)
          : cell;
  return [headings, ...rows.map((row) => row.map(written))];
}

function sectionRows(section: Section): Cell[][] {
  if (section.kind === 'table') return tableRows(section);
  return section.kind === 'facts' ? section.facts : section.kind === 'text' ? [[section.text]] : [];
}

function unparse(rows: Cell[][], delimiter: string): string {
  return `${Papa.unparse(rows, { delimiter, newline: '\r\n', escapeFormulae: FORMULA })}\r\n`;
}

/** With tabs, as the clipboard carries a table. */
export function tableTsv(table: Table): string {
  return unparse(tableRows(table), '\t');
}

/** The byte-order mark tells Excel that the text is UTF-8. */
export function tableCsv(table: Table): string {
  return `\uFEFF${unparse(tableRows(table), ',')}`;
}

/** The main table comes first, from line 1. Each later part follows a blank line and its title. */
export function reportCsv({ title, subject, warnings, results, record }: Report): string {
  const sections = shownIn('csv', results).filter(({ kind }) => kind !== 'chart');
  const main = sections.find(({ kind }) => kind === 'table');
  const about: Section = {
    ...record,
    facts: [[title, subject], ...record.facts, ...warnings.map((warning): [string, string] => ['Warning', warning])],
  };
  const rest = [...sections.filter((section) => section !== main), about].map((section) =>
    unparse([[section.title], ...sectionRows(section)], ','),
  );
  return `\uFEFF${[...(main ? [unparse(sectionRows(main), ',')] : []), ...rest].join('\r\n')}`;
}
