import { buildCurve, CURVE_TYPES, type CurvePoint, type CurveSpec } from '../../../engine/market/bootstrap.ts';
import { dateSchema } from '../../deal/schema.ts';
import { type CurveRequest, type ImportedCurve, importCurve, RATE_UNITS } from '../../import/curve.ts';
import { DATE_ORDERS } from '../../import/dates.ts';
import { naming } from '../../import/file.ts';
import { tableShape } from '../../import/table.ts';
import { oneOf, record } from '../../issues.ts';
import { curveSection } from '../../report/inputs.ts';
import type { Flag, Job } from '../job.ts';
import { curveRates, ratesChart, ratesTable, yearly } from './curve-rates.ts';

export interface CurveResult extends ImportedCurve {
  /** Continuously compounded, from 1Y to 30Y. */
  zeros: CurvePoint[];
}

export const SHEET_FLAG: Flag = {
  usage: '--sheet <name>',
  kind: 'text',
  help: 'the sheet of a workbook to read (default: the first)',
};
export const DATE_ORDER_FLAG: Flag = {
  usage: '--date-order <order>',
  kind: 'text',
  help: 'mdy or dmy, where the file does not show it',
};
export const RATE_UNITS_FLAG: Flag = {
  usage: '--rate-units <units>',
  kind: 'text',
  help: 'percent or decimal, where the file does not show it',
};
export const CURVE_TYPE_FLAG: Flag = {
  usage: '--curve-type <type>',
  kind: 'text',
  help: `${Object.keys(CURVE_TYPES).join(', ')}, where the file does not say`,
};
export const fileOptionsShape = {
  dateOrder: oneOf(Object.keys(DATE_ORDERS)).optional(),
  rateUnits: oneOf(Object.keys(RATE_UNITS)).optional(),
};

/** As a deal file holds it. */
export function curveSpecOf({ type, date, points }: ImportedCurve): CurveSpec {
  return { type, ...(date ? { date } : {}), points };
}

export const curve: Job<CurveRequest, CurveResult> = {
  title: 'Yield curve',
  summary: 'read a curve file and bootstrap it',
  argument: 'file',
  flags: [
    { usage: '--date <date>', kind: 'text', help: 'YYYY-MM-DD (default: the newest in the file)' },
    CURVE_TYPE_FLAG,
    DATE_ORDER_FLAG,
    RATE_UNITS_FLAG,
    SHEET_FLAG,
  ],
  examples: ['curve daily-treasury-rates.csv', 'curve h15.csv --date 2023-07-03 --csv zeros.csv'],
  schema: record({
    ...tableShape,
    ...fileOptionsShape,
    date: dateSchema.optional(),
    curveType: oneOf(Object.keys(CURVE_TYPES)).optional(),
  }),

  async run(request, context) {
    const imported = await naming(request.file.name, () => importCurve(request, context));
    return {
      ...imported,
      zeros: yearly(curveRates(buildCurve(imported as CurveSpec))).map(({ tenor, zeroPct }) => ({
        tenor,
        ratePct: zeroPct,
      })),
    };
  },

  sections(result) {
    const rates = curveRates(buildCurve(curveSpecOf(result)));
    return [curveSection(curveSpecOf(result)), ratesChart(rates), ratesTable(rates)];
  },
};
