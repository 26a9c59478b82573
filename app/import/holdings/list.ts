// A list as it comes in an e-mail: a line for each bond, with its size and its quote, among other text.

import type { BookRow } from '../../book/rows.ts';
import { readWords } from '../../book/words.ts';
import { packingOf, readLines } from '../table/streams.ts';
import { type Reading, readTable } from '../table/table.ts';
import { hasSize, positionIn } from './list-line.ts';
import { type Holdings, type HoldingsRequest, refuseTooMany } from './result.ts';

const LONGEST_LINE = 300;
/** An e-mail's subject often repeats a position, or sums them all. */
const MAIL_HEADER = /^[\s>]*(subject|re|fwd?|from|to|cc|sent|date|tel|phone):/i;

/** It gives nothing if no line is a position. */
export async function readList(request: HoldingsRequest, reading: Reading): Promise<Holdings | undefined> {
  const [rows, passed]: [BookRow[], number[]] = [[], []];
  function onLine(line: string, row: number): void {
    if (MAIL_HEADER.test(line)) return;
    const position = line.length <= LONGEST_LINE ? positionIn(line, row) : undefined;
    if (position) refuseTooMany(rows.push(position));
    else if (hasSize(line)) passed.push(row);
  }
  if ((await packingOf(request.file, reading.files)) === 'workbook')
    await readTable(request, reading, (cells, row) => onLine(cells.join('\t'), row));
  else await readLines(request, reading, onLine);
  if (!rows.some(({ cusip, name = '' }) => cusip || readWords(name))) return undefined;
  const warnings = passed.length
    ? [
        `These lines have a size, and were not read as positions: ${passed.slice(0, 12).join(', ')}. Write each as 5mm FNCL 5.5 Jan 98-20.`,
      ]
    : [];
  return { layout: 'A list', rows, columns: {}, unused: [], warnings };
}
