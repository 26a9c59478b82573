import { InputError } from '../../../engine/errors.ts';
import { LIMITS } from '../../../engine/limits.ts';
import { daysBetween } from '../../../engine/market/dates.ts';
import { MORTGAGE_RATE_RANGE } from '../../../engine/mortgage/collateral/prepayment/agency.ts';
import { monthName, monthNumber } from '../../../engine/mortgage/history/history.ts';
import { range } from '../../../engine/numerics/arrays.ts';
import { dateSchema } from '../../deal/schema.ts';
import { naming } from '../../import/file.ts';
import {
  importMortgageRates,
  type MortgageRatesFile,
  monthlyMeans,
  type RateQuote,
} from '../../import/histories/mortgage-rates.ts';
import type { ColumnsRead } from '../../import/table/columns.ts';
import { tableShape } from '../../import/table/table.ts';
import { between, record } from '../../issues.ts';
import { columnsSection } from '../../report/columns-read.ts';
import { money, plain } from '../../report/format.ts';
import { chart, facts, table } from '../../report/model.ts';
import type { Job, Warned } from '../job.ts';
import { DATE_ORDER_FLAG, fileOptionsShape, SHEET_FLAG } from '../table-flags.ts';
import { yearOf } from './open-history.ts';

export interface MortgageRatesRequest extends MortgageRatesFile {
  /** By default, the file's last date. */
  settlement?: string;
  /** Today's rate, if it is known already. It is kept, and any months after the file's end lead up to it. */
  mortgageRatePct?: number;
}

export interface MortgageRatesResult extends Warned, Partial<ColumnsRead> {
  settlement: string;
  mortgageRatePct: number;
  /** Monthly means, ending with the month before settlement's. */
  mortgageRateHistoryPct: number[];
  /** The file's last quote on or before settlement. */
  latest: { date: string; ratePct: number };
  /** All of the file's. */
  quotes: [date: string, ratePct: number][];
}

/** The survey is weekly. */
export const FRESH_DAYS = 14;
const WIDE_PCT = 0.25;

export function ratesAt(
  all: RateQuote[],
  settlement: string,
  given: number | undefined,
): Omit<MortgageRatesResult, 'quotes'> {
  const quotes = all.filter(({ date }) => date <= settlement);
  if (!quotes.length || monthNumber(quotes[0].date) === monthNumber(settlement))
    throw new InputError(
      `The rates start on ${all[0].date}, at row ${all[0].row}, so none is of a month before settlement on ${settlement}. Download a longer series.`,
    );
  const { date, ratePct, row } = quotes[quotes.length - 1];
  const mortgageRatePct = given ?? ratePct;
  const { first, ratesPct, warnings } = monthlyMeans(quotes);
  const months = monthNumber(settlement) - first;
  const [missing, last] = [months - ratesPct.length, ratesPct[ratesPct.length - 1]];
  const bridge = range(Math.max(0, missing)).map((k) =>
    Number((last + ((mortgageRatePct - last) * (k + 1)) / (missing + 1)).toFixed(4)),
  );
  const fresh = daysBetween(date, settlement) <= FRESH_DAYS;
  if (missing > 0)
    warnings.push(
      `The mortgage rates end on ${date}, at row ${row}. The ${missing === 1 ? 'month' : `${missing} months`} from then to settlement ${missing === 1 ? 'is' : 'are'} interpolated, to today's ${plain(mortgageRatePct)}%.`,
    );
  if (!fresh && given === undefined)
    warnings.push(
      `Today's mortgage rate is taken as ${plain(ratePct)}%, which is that of ${date}. Give a newer file, or set mortgageRatePct.`,
    );
  if (fresh && Math.abs(mortgageRatePct - ratePct) > WIDE_PCT)
    warnings.push(
      `The deal's mortgageRatePct of ${plain(mortgageRatePct)}% is kept, though the file has ${plain(ratePct)}% on ${date}. Remove it from the deal to use the file's.`,
    );
  const mortgageRateHistoryPct = [...ratesPct, ...bridge].slice(0, months).slice(-LIMITS.months);
  return { settlement, mortgageRatePct, mortgageRateHistoryPct, latest: { date, ratePct }, warnings };
}

export const mortgageRates: Job<MortgageRatesRequest, MortgageRatesResult> = {
  title: 'Mortgage rates',
  summary: "read FRED's or Freddie Mac's 30-year survey rate, for the agency model",
  argument: 'file',
  flags: [
    { usage: '--settlement <date>', kind: 'text', help: "the date to take as today (default: the file's last)" },
    SHEET_FLAG,
    DATE_ORDER_FLAG,
  ],
  examples: ['mortgage-rates MORTGAGE30US.csv --settlement 2025-06-12 --json'],
  schema: record({
    ...tableShape,
    dateOrder: fileOptionsShape.dateOrder,
    settlement: dateSchema.optional(),
    mortgageRatePct: between(MORTGAGE_RATE_RANGE.min, MORTGAGE_RATE_RANGE.max).optional(),
  }),

  run: (request, context) =>
    naming(request.file.name, async () => {
      const { quotes, warnings, columns, unused } = await importMortgageRates(request, context);
      const result = ratesAt(quotes, request.settlement ?? quotes[quotes.length - 1].date, request.mortgageRatePct);
      return {
        ...result,
        columns,
        unused,
        quotes: quotes.map(({ date, ratePct }): [string, number] => [date, ratePct]),
        warnings: [...warnings, ...result.warnings],
      };
    }),

  sections({ settlement, mortgageRatePct, mortgageRateHistoryPct: history, latest, columns, unused = [] }) {
    const months = history.map((_, k) => monthName(monthNumber(settlement) - history.length + k));
    return [
      facts('30-year survey rate', [
        [`At settlement, ${settlement}`, `${money(mortgageRatePct, 2)}%`],
        ['Last in the file by then', `${money(latest.ratePct, 2)}% on ${latest.date}`],
        ['History', `${history.length} months, ${months[0]} to ${months[months.length - 1]}`],
      ]),
      ...(columns ? [columnsSection({ columns, unused })] : []),
      chart('Mortgage rate by month', 'line', 'Year', 'Rate (%)', [
        {
          name: 'Survey rate',
          x: [...months, settlement].map(yearOf),
          y: [...history, mortgageRatePct],
          unlisted: true,
        },
      ]),
      table(
        'Monthly means',
        months,
        [
          ['Month', undefined, (month) => month],
          ['Rate (%)', 4, (_, k) => history[k]],
        ],
        { only: ['csv'] },
      ),
    ];
  },
};
