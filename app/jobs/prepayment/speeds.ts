import { type Cohort, monthName, type Observation } from '../../../engine/mortgage/history/history.ts';
import { type Paydown, type Speed, speedOver } from '../../../engine/mortgage/history/speeds.ts';
import { naming } from '../../import/file.ts';
import { importHistory } from '../../import/histories/history.ts';
import type { HistoryFile } from '../../import/histories/history-table.ts';
import type { ColumnsRead } from '../../import/table/columns.ts';
import { record } from '../../issues.ts';
import { columnsSection } from '../../report/columns-read.ts';
import { type ColumnOf, chart, chartSets, type Section, table } from '../../report/model.ts';
import type { Job, Warned } from '../job.ts';
import { POOLS_FLAG, withHistory } from '../library/pool-history.ts';
import { FILE_FLAGS, historyShape, listedShape, type OrListed, whereShown, yearOf } from './open-history.ts';

export interface SpeedRow extends Speed {
  pool: string;
  /** The month in which the loans prepaid: that of the interval's opening factor. */
  month: string;
  /** At the month's end. */
  ageMonths: number;
}

export interface PoolSpeeds {
  name: string;
  /** Its last month, with which each average ends. */
  month: string;
  /** `life` is the whole history. An average is left out if a month of it is missing. */
  averages: Partial<Record<keyof typeof WINDOWS, Speed>>;
}

export interface SpeedsResult extends Warned, ColumnsRead {
  rows: SpeedRow[];
  pools: PoolSpeeds[];
}

const WINDOWS = { month1: 1, months3: 3, months6: 6, months12: 12, life: undefined };
const POOLS_CHARTED = 10;

function paydownOf({ age, cprPct }: Observation): Paydown {
  return { age, survival: (1 - cprPct / 100) ** (1 / 12) };
}

function poolSpeeds({ name, observations }: Cohort): PoolSpeeds {
  const { month } = observations[observations.length - 1];
  const averages = Object.entries(WINDOWS).flatMap(([key, count = observations.length]) => {
    const months = observations.slice(-count);
    const whole = months.length === count && months[0].month === month - count + 1;
    return whole ? [[key, speedOver(months.map(paydownOf))]] : [];
  });
  return { name, month: monthName(month), averages: Object.fromEntries(averages) };
}

function averagesTable(title: string, pools: PoolSpeeds[], figure: keyof Speed, decimals: number): Section {
  const windows = Object.entries(WINDOWS).map(
    ([key, count]): ColumnOf<PoolSpeeds> => [
      count ? `${count} month${count > 1 ? 's' : ''}` : 'Life',
      decimals,
      ({ averages }) => averages[key as keyof typeof WINDOWS]?.[figure],
    ],
  );
  return table(title, pools, [
    ['Pool', undefined, (pool) => pool.name],
    ['To', undefined, (pool) => pool.month],
    ...windows,
  ]);
}

export const speeds: Job<OrListed<HistoryFile>, SpeedsResult> = {
  title: 'Historical speeds',
  summary: 'SMM, CPR and PSA from a history of factors or balances',
  argument: 'file',
  argumentIsOptional: true,
  takesLibrary: true,
  flags: [POOLS_FLAG, ...FILE_FLAGS],
  examples: ['speeds factors.csv --csv speeds.csv', 'speeds --pools 3132DWAW3,MA4656 --library agency-files'],
  schema: record({ ...historyShape, ...listedShape }),

  async run(given, context) {
    const request = await withHistory(given, context);
    const { cohorts, columns, unused, warnings } = await naming(request.file.name, () =>
      importHistory(request, context, true),
    );
    const rows = cohorts.flatMap(({ name, observations }) =>
      observations.map((seen) => ({
        pool: name,
        month: monthName(seen.month),
        ageMonths: seen.age,
        ...speedOver([paydownOf(seen)]),
      })),
    );
    return { rows, pools: cohorts.map(poolSpeeds), columns, unused, warnings };
  },

  sections({ rows, pools, ...read }, _, focus) {
    const [charted] = chartSets(pools.slice(0, focus === undefined ? POOLS_CHARTED : undefined), focus);
    const series = charted.map(({ name }) => {
      const own = rows.filter(({ pool }) => pool === name);
      return { name, x: own.map(({ month }) => yearOf(month)), y: own.map(({ cprPct }) => cprPct) };
    });
    const some = focus === undefined && pools.length > POOLS_CHARTED ? `, first ${POOLS_CHARTED} pools` : '';
    return [
      averagesTable('CPR (%)', pools, 'cprPct', 2),
      averagesTable('PSA', pools, 'psa', 0),
      averagesTable('SMM (%)', pools, 'smmPct', 4),
      chart(
        `Speeds by month${some}`,
        series.some(({ x }) => x.length < 24) ? 'marked' : 'line',
        'Year',
        'CPR (%)',
        series,
      ),
      table(
        'Months',
        rows,
        [
          ['Pool', undefined, (row) => row.pool],
          ['Month', undefined, (row) => row.month],
          ['Age (months)', 0, (row) => row.ageMonths],
          ['SMM (%)', 4, (row) => row.smmPct],
          ['CPR (%)', 2, (row) => row.cprPct],
          ['PSA', 0, (row) => row.psa],
        ],
        whereShown(rows),
      ),
      columnsSection(read),
    ];
  },
};
