import Papa from 'papaparse';
import { InputError } from '../../../engine/errors.ts';

/** Rows count from 1, as a spreadsheet shows them. */
export type OnRow = (cells: string[], row: number) => void;

const LONGEST_ROW = 2 ** 20;
const SAMPLE = 2 ** 16;

/** How many rows have the commonest number of cells, other than one. */
function commonestWidthCount(rows: string[][]): number {
  const counts = new Map<number, number>();
  for (const { length } of rows) if (length > 1) counts.set(length, (counts.get(length) ?? 0) + 1);
  return Math.max(0, ...counts.values());
}

function agreement(sample: string, delimiter: string): number {
  const { data } = Papa.parse<string[]>(sample, { delimiter, newline: '\n', preview: 200, comments: '#' });
  return commonestWidthCount(data);
}

/** Commas come last, since they also mark decimals and thousands. With none of these, blanks separate the cells. */
function delimiterOf(text: string): string | undefined {
  const sample = text.slice(0, SAMPLE);
  const declared = /^"?sep=(.)"?\n/i.exec(sample)?.[1];
  const delimiters = ['\t', ';', '|', ','];
  const scores = delimiters.map((delimiter) => agreement(sample, delimiter));
  const lines = sample.split('\n', 200).filter((line) => /\d/.test(line) && !line.startsWith('#')).length;
  const needed = Math.max(0.6 * Math.max(...scores), 0.25 * lines, 1);
  return declared ?? delimiters.find((_, i) => scores[i] >= needed);
}

function splitOnBlanks(line: string): string[] {
  return line.trim().split(/\s+(?!(?:mos?|months?|yrs?|years?|wks?|weeks?|days?|[dwmy])\b|%|\s)/i);
}

const splitOnGaps = (line: string): string[] => line.trim().split(/\s{2,}/);

/** Columns that are lined up may have single blanks inside their cells. */
function splitterOf(text: string): (line: string) => string[] {
  const lines = text.slice(0, SAMPLE).split('\n', 200);
  const agreeing = (split: (line: string) => string[]): number => commonestWidthCount(lines.map(split));
  const byGaps = agreeing(splitOnGaps);
  return byGaps > 1 && byGaps > agreeing(splitOnBlanks) ? splitOnGaps : splitOnBlanks;
}

/** Gives a function to feed the text to, in pieces of any size. */
export function delimitedReader(onRow: OnRow): (text: string, last: boolean) => void {
  let pending = '';
  let row = 0;
  let delimiter: string | undefined | null = null;
  let split: ((line: string) => string[]) | undefined;
  return (piece, last) => {
    const whole = pending + piece;
    // A line end may be cut in two.
    const held = !last && whole.endsWith('\r') ? '\r' : '';
    const text = whole.slice(0, whole.length - held.length).replace(/\r+\n|\r/g, '\n');
    if (text.includes('\0')) throw new InputError('This is not a text or xlsx file. Save the table as CSV or xlsx.');
    if (delimiter === null) delimiter = delimiterOf(text);
    split ??= splitterOf(text);
    const { data, errors, meta } = new Papa.Parser({ delimiter: delimiter ?? '\0', newline: '\n' }).parse(
      text,
      0,
      !last,
    ) as Papa.ParseResult<string[]>;
    const broken = errors.find((error) => (error.row ?? 0) < data.length);
    if (broken)
      throw new InputError(
        `Row ${row + (broken.row ?? 0) + 1} has a quotation mark that is not closed properly. Close or remove it.`,
      );
    for (const cells of data) onRow(delimiter ? cells : split(cells[0]), ++row);
    pending = text.slice(meta.cursor) + held;
    if (!last && pending.length > LONGEST_ROW) {
      throw new InputError(
        `Row ${row + 1} is over a million characters long. Check that this is a table, and that its quotation marks are closed.`,
      );
    }
  };
}
