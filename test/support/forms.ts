// The ways in which people, Windows and spreadsheets save the same table.
import { workbook } from './workbook.ts';

const isNumber = (cell) => /^-?\d+(\.\d+)?$/.test(cell);
const isDecimal = (cell) => /^\d+\.\d+$/.test(cell);
const joined = (rows, delimiter = ',', end = '\n') => rows.map((row) => row.join(delimiter) + end).join('');
const mapped = (rows, change) => rows.map((row) => row.map(change));
const utf8 = (text) => Buffer.from(text);
const utf16 = (text) => Buffer.from(text, 'utf16le');

export const FORMS = {
  tabs: (rows) => utf8(joined(rows, '\t')),
  pipes: (rows) => utf8(joined(rows, '|')),
  'semicolons and decimal commas': (rows) =>
    utf8(
      joined(
        mapped(rows, (cell) => (isDecimal(cell) ? cell.replace('.', ',') : cell)),
        ';',
      ),
    ),
  'quoted decimal commas': (rows) =>
    utf8(joined(mapped(rows, (cell) => `"${isDecimal(cell) ? cell.replace('.', ',') : cell}"`))),
  'a sep line': (rows) => utf8(`sep=;\n${joined(rows, ';')}`),
  'a byte-order mark': (rows) => utf8(`\uFEFF${joined(rows)}`),
  'UTF-16': (rows) => utf16(`\uFEFF${joined(rows, '\t', '\r\n')}`),
  'UTF-16 with no mark': (rows) => utf16(joined(rows)),
  'big-endian UTF-16': (rows) => utf16(`\uFEFF${joined(rows)}`).swap16(),
  'Windows-1252': (rows) => Buffer.from(`Données \x96 café\n${joined(rows)}`, 'latin1'),
  'old Mac line ends': (rows) => utf8(joined(rows, ',', '\r')),
  'no last line end': (rows) => utf8(joined(rows).trimEnd()),
  'titles and comments': (rows) => utf8(`Desk report, second draft\n# made on Monday\n\n${joined(rows)}`),
  'empty rows': (rows) =>
    utf8(
      joined(
        rows.flatMap((row) => [row.map(() => ''), row]),
        ',',
        '\n\n',
      ),
    ),
  'an empty first column': (rows) => utf8(joined(rows.map((row) => ['', ...row]))),
  'trailing delimiters': (rows) => utf8(joined(rows.map((row) => [...row, '', '']))),
  'spaces around cells': (rows) => utf8(joined(rows, ' , ')),
  'upper case': (rows) => utf8(joined(rows).toUpperCase()),
  'lower case': (rows) => utf8(joined(rows).toLowerCase()),
  xlsx: (rows) =>
    workbook({
      Sheet1: mapped(rows, (cell) =>
        cell === '' ? null : isNumber(cell) ? Number(cell) : /^\d{4}-\d\d-\d\d$/.test(cell) ? { date: cell } : cell,
      ),
    }),
};

export const rowsOf = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => line.split(','));
