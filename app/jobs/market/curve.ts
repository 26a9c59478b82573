import { buildCurve, CURVE_TYPES, type CurvePoint, type CurveSpec } from '../../../engine/market/bootstrap.ts';
import { dateSchema } from '../../deal/schema.ts';
import { type CurveRequest, type ImportedCurve, importCurve } from '../../import/curves/curve.ts';
import { naming } from '../../import/file.ts';
import { tableShape } from '../../import/table/table.ts';
import { oneOf, record } from '../../issues.ts';
import { columnsSection } from '../../report/columns-read.ts';
import { curveSection } from '../../report/inputs.ts';
import type { Section } from '../../report/model.ts';
import type { Flag, Job } from '../job.ts';
import { DATE_ORDER_FLAG, fileOptionsShape, RATE_UNITS_FLAG, SHEET_FLAG } from '../table-flags.ts';
import { curveRates, ratesChart, ratesTable, yearly } from './curve-rates.ts';

export interface CurveResult extends ImportedCurve {
  /** Continuously compounded, from 1Y to 30Y. */
  zeros: CurvePoint[];
}
export const CURVE_TYPE_FLAG: Flag = {
  usage: '--curve-type <type>',
  kind: 'text',
  help: `${Object.keys(CURVE_TYPES).join(', ')}, where the file does not say`,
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
    const { columns, unused = [] } = result;
    // Its CSV can be read back as a curve, which a list of tenors' headings would spoil.
    const read: Section[] = columns
      ? [{ ...columnsSection({ columns, unused }), only: ['terminal', 'pdf', 'screen'] }]
      : [];
    return [curveSection(curveSpecOf(result)), ratesChart(rates), ratesTable(rates), ...read];
  },
};
