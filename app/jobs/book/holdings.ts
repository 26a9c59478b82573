import { ROW_FIELDS, type RowField } from '../../book/rows.ts';
import type { Holdings, HoldingsRequest } from '../../import/holdings/result.ts';
import { record } from '../../issues.ts';
import { columnsSection } from '../../report/columns-read.ts';
import { money } from '../../report/format.ts';
import { type ColumnOf, facts, filledTable } from '../../report/model.ts';
import type { Job } from '../job.ts';
import { HOLDINGS_FLAGS, holdingsShape } from './book-request.ts';
import { readHoldings } from './open-book.ts';

export const holdings: Job<HoldingsRequest, Holdings> = {
  title: 'Holdings',
  summary: "show how a holdings file or a list is read, as a book's rows",
  argument: 'file',
  flags: HOLDINGS_FLAGS,
  examples: ['holdings primary_doc.xml --csv holdings.csv'],
  schema: record(holdingsShape),

  run: (request, context) => readHoldings(request, context),

  sections(result) {
    const fields = (Object.keys(ROW_FIELDS) as RowField[]).map(
      (field): ColumnOf<Holdings['rows'][number]> => [ROW_FIELDS[field], undefined, (row) => row[field]],
    );
    return [
      facts('File', [
        ['Kind', result.layout],
        ['Date', result.asOf],
        ['Rows', money(result.rows.length)],
      ]),
      filledTable('Rows', result.rows, [...fields, ['Not valued', undefined, (row) => row.fault]]),
      columnsSection(result),
    ];
  },
};
