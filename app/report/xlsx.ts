// A report as an Excel workbook: a sheet for each table, and one for the rest. Text is written as text, never as a formula.

import writeExcelFile, { type Sheet, type Cell as SheetCell } from 'write-excel-file/universal';
import { isDate } from '../../engine/market/dates.ts';
import { inThirtySeconds } from '../deal/numbers.ts';
import { headingsOf } from './csv.ts';
import { formatCell } from './format.ts';
import { type Cell, type Column, type Format, type Report, shownIn, type Table } from './model.ts';

const LONGEST_NAME = 31;
const LONGEST_TEXT = 32_767;
const WIDEST_COLUMN = 60;
const ROWS_MEASURED = 200;
const ABOUT = 'About';
/** A user's name for a position may look like a date, and must stay as it is. */
const DATED = /^(date|payment date|month|settlement|maturity|from|to|issue date)$/i;

/** XML cannot hold most control characters. */
function textCell(text: string, bold = false): SheetCell {
  const value = text.replace(/[^\P{Cc}\n\t]|[\ufffe\uffff]|\p{Cs}/gu, '\ufffd').slice(0, LONGEST_TEXT);
  return value ? { value, type: String, ...(bold && { fontWeight: 'bold' }) } : null;
}

function numberFormat(format: Format | undefined): string | undefined {
  if (format === 'money' || format === 0) return '#,##0';
  return typeof format === 'number' ? `#,##0.${'0'.repeat(format)}` : undefined;
}

function sheetCell(cell: Cell, { label, format }: Column, bold: boolean): SheetCell {
  if (typeof cell === 'string') {
    if (label === 'Year' && /^\d{4}$/.test(cell)) return { value: Number(cell), type: Number, format: '0' };
    const date = DATED.test(label) && [cell, `${cell}-01`].find(isDate);
    return date
      ? { value: new Date(date), type: Date, format: date === cell ? 'yyyy-mm-dd' : 'yyyy-mm' }
      : textCell(cell, bold);
  }
  if (cell === null || !Number.isFinite(cell)) return null;
  if (format === 'ticks') return textCell(inThirtySeconds(cell));
  return { value: cell, type: Number, format: numberFormat(format), ...(bold && { fontWeight: 'bold' }) };
}

/** Excel's rules: at most 31 characters, none of []:*?/\, and no two alike in any case. */
function sheetName(title: string, taken: Set<string>): string {
  const stem =
    title
      .replace(/[[\]:*?/\\'\p{Cc}\p{Cs}<>&"]+/gu, ' ')
      .replace(/\s+/g, ' ')
      .trim() || 'Table';
  for (let count = 1; ; count++) {
    const ending = count > 1 ? ` ${count}` : '';
    const name =
      stem
        .slice(0, LONGEST_NAME - ending.length)
        .replace(/\p{Cs}$/u, '')
        .trim() + ending;
    if (taken.has(name.toLowerCase())) continue;
    taken.add(name.toLowerCase());
    return name;
  }
}

function tableSheet(table: Table, sheet: string): Sheet<Blob> {
  const { columns, rows, totalled } = table;
  const headings = headingsOf(table);
  const widthOf = (c: number): number =>
    Math.max(
      headings[c].length,
      ...[...rows.slice(0, ROWS_MEASURED), ...rows.slice(-1)].map(
        (row) => formatCell(row[c], columns[c].format).length,
      ),
    );
  return {
    sheet,
    data: [
      headings.map(
        (heading, c) =>
          ({
            ...(textCell(heading, true) as object),
            align: columns[c].format === undefined ? 'left' : 'right',
          }) as SheetCell,
      ),
      ...rows.map((row, r) => row.map((cell, c) => sheetCell(cell, columns[c], !!totalled && r === rows.length - 1))),
    ],
    columns: columns.map((_, c) => ({ width: Math.min(WIDEST_COLUMN, widthOf(c) + 2) })),
    stickyRowsCount: 1,
    stickyColumnsCount: 1,
  };
}

export async function reportXlsx({ title, subject, warnings, results, record, inputs }: Report): Promise<Uint8Array> {
  const sections = [...shownIn('csv', [...results, ...inputs]), record];
  const taken = new Set([ABOUT.toLowerCase(), 'history']);
  const tables = sections.flatMap((each) =>
    each.kind === 'table' && each.columns.length ? [{ table: each, name: sheetName(each.title, taken) }] : [],
  );
  const block = (heading: string, pairs: string[][]): SheetCell[][] =>
    pairs.length ? [[textCell(heading, true)], ...pairs.map((pair) => pair.map((text) => textCell(text))), []] : [];
  const about = [
    ...block(title, [['Subject', subject], ...warnings.map((warning) => ['Warning', warning])]),
    ...sections.flatMap((each) =>
      each.kind === 'facts'
        ? block(each.title, each.facts)
        : each.kind === 'text'
          ? block(each.title, [['', each.text]])
          : [],
    ),
    ...block(
      'Sheets',
      tables.map(({ table, name }) => [name, [table.title, table.note].filter(Boolean).join('. ')]),
    ),
  ];
  const sheets = [
    ...tables.map(({ table, name }) => tableSheet(table, name)),
    { sheet: ABOUT, data: about, columns: [{ width: 32 }, { width: 110 }] },
  ];
  return new Uint8Array(await (await writeExcelFile(sheets).toBlob()).arrayBuffer());
}
