import { LIMITS } from '../../../engine/limits.ts';
import { dateSchema } from '../../deal/schema.ts';
import { naming } from '../../import/file.ts';
import { TAPE_FIELDS } from '../../import/loans/columns.ts';
import { type ImportedTape, importTape, type TapeRequest, USUAL_LINES } from '../../import/loans/tape.ts';
import { tableShape } from '../../import/table/table.ts';
import { between, record } from '../../issues.ts';
import { columnsSection } from '../../report/columns-read.ts';
import { collateralTable } from '../../report/deal-terms.ts';
import { money } from '../../report/format.ts';
import { facts, table } from '../../report/model.ts';
import type { Job } from '../job.ts';
import {
  columnsSchema,
  DATE_ORDER_FLAG,
  DECIMAL_MARK_FLAG,
  decimalMarkSchema,
  fileOptionsShape,
  RATE_UNITS_FLAG,
  SHEET_FLAG,
} from '../table-flags.ts';

export const tape: Job<TapeRequest, ImportedTape> = {
  title: 'Loan tape',
  summary: 'group a loan tape into collateral lines',
  argument: 'file',
  flags: [
    {
      usage: '--servicing-fee <pct>',
      kind: 'number',
      help: 'the note rate less the net rate, for a tape with no net rate',
    },
    {
      usage: '--column <field=heading>',
      kind: 'pairs',
      field: 'columns',
      help: `name a column by hand, or give its number if there are no headings; the fields are ${Object.keys(TAPE_FIELDS).join(', ')}`,
    },
    {
      usage: '--as-of <date>',
      kind: 'text',
      help: 'the date of the balances, for a tape with dates in place of terms',
    },
    { usage: '--lines <n>', kind: 'number', help: `the most lines to make (default ${USUAL_LINES})` },
    RATE_UNITS_FLAG,
    DECIMAL_MARK_FLAG,
    DATE_ORDER_FLAG,
    SHEET_FLAG,
  ],
  examples: ['tape pool.txt --json', 'tape loans.xlsx --servicing-fee 0.25 --column balance="Amount owed"'],
  schema: record({
    ...tableShape,
    ...fileOptionsShape,
    decimalMark: decimalMarkSchema,
    servicingFee: between(0, 10).optional(),
    asOf: dateSchema.optional(),
    columns: columnsSchema,
    lines: between(1, LIMITS.collateralLines, true).optional(),
  }),

  run: (request, context) => naming(request.file.name, () => importTape(request, context)),

  sections: (result) => [
    facts('Totals', [
      ['Loans', money(result.loans)],
      ['Balance', money(result.balance, 2)],
      ['WAC and net coupon', `${money(result.wacPct, 4)}% and ${money(result.netCouponPct, 4)}%`],
      ['WAM and age', `${money(result.wamMonths, 1)} and ${money(result.ageMonths, 1)} months`],
    ]),
    collateralTable(result.collateral, 'Representative lines'),
    columnsSection(result, TAPE_FIELDS),
    ...(result.skipped.length
      ? [
          table('Rows left out', result.skipped, [
            ['Row', 0, (each) => each.row],
            ['Reason', undefined, (each) => each.reason],
          ]),
        ]
      : []),
  ],
};
