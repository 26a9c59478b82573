// Actual speeds against the model's: row by row, and by month, cohort and incentive.

import type { Coefficients } from '../../../engine/mortgage/collateral/prepayment/agency-coefficients.ts';
import type { Dials } from '../../../engine/mortgage/collateral/prepayment/agency-terms.ts';
import { type Cohort, groupedBy, monthName, type SurveyRates } from '../../../engine/mortgage/history/history.ts';
import { replay } from '../../../engine/mortgage/history/replay.ts';
import { sum } from '../../../engine/numerics/arrays.ts';
import { tidy } from '../../import/table/cells.ts';
import { money } from '../../report/format.ts';
import { type ColumnOf, chart, type Section, type Series, table } from '../../report/model.ts';
import { whereShown, yearOf } from './open-history.ts';

export interface ComparedRow {
  /** In the file. */
  row: number;
  cohort: string;
  month: string;
  /** The WAC less the mortgage rate of the month before. */
  incentivePct: number;
  weight: number;
  cprPct: number;
  modelCprPct: number;
}

/** Weighted means of some rows' CPRs, and the root mean square of their misses. */
export interface Miss {
  count: number;
  cprPct: number;
  modelCprPct: number;
  rmseCpr: number;
}

export interface Comparison {
  byMonth: (Miss & { month: string })[];
  byCohort: (Miss & { name: string })[];
  byIncentive: (Miss & { incentivePct: number })[];
}

const IN_THE_MONEY_PCT = 0.25;

export function comparedRows(
  cohorts: Cohort[],
  survey: SurveyRates,
  coefficients: Coefficients,
  dials?: Dials,
): ComparedRow[] {
  const model = replay(cohorts, survey, coefficients, dials);
  let at = 0;
  return cohorts.flatMap(({ name, observations }) =>
    observations.map(({ row, month, wacPct, weight, cprPct }) => ({
      row,
      cohort: name,
      month: monthName(month),
      incentivePct: tidy(wacPct - survey.ratesPct[month - 1 - survey.first]),
      weight,
      cprPct,
      modelCprPct: model[at++],
    })),
  );
}

export function missOf(rows: ComparedRow[]): Miss {
  const whole = sum(rows.map(({ weight }) => weight));
  const meanOf = (figure: (row: ComparedRow) => number): number =>
    sum(rows.map((row) => row.weight * figure(row))) / whole;
  return {
    count: rows.length,
    cprPct: meanOf((row) => row.cprPct),
    modelCprPct: meanOf((row) => row.modelCprPct),
    rmseCpr: Math.sqrt(meanOf((row) => (row.modelCprPct - row.cprPct) ** 2)),
  };
}

/** The error on rows whose incentive is over a quarter of a point, if there are any. */
export function rmseInTheMoney(rows: ComparedRow[]): number | undefined {
  const inside = rows.filter(({ incentivePct }) => incentivePct > IN_THE_MONEY_PCT);
  return inside.length ? missOf(inside).rmseCpr : undefined;
}

export function comparisonOf(rows: ComparedRow[]): Comparison {
  return {
    byMonth: [...groupedBy(rows, (row) => row.month)]
      .map(([month, own]) => ({ month, ...missOf(own) }))
      .sort((a, b) => a.month.localeCompare(b.month)),
    byCohort: [...groupedBy(rows, (row) => row.cohort)].map(([name, own]) => ({ name, ...missOf(own) })),
    byIncentive: [...groupedBy(rows, (row) => Math.round(2 * row.incentivePct) / 2)]
      .map(([incentivePct, own]) => ({ incentivePct, ...missOf(own) }))
      .sort((a, b) => a.incentivePct - b.incentivePct),
  };
}

export function cprText(cpr: number | undefined): string | undefined {
  return cpr === undefined ? undefined : `${money(cpr, 2)} CPR`;
}

export function againstModel(x: number[], speeds: Pick<Miss, 'cprPct' | 'modelCprPct'>[]): Series[] {
  return [
    { name: 'Actual', x, y: speeds.map(({ cprPct }) => cprPct) },
    { name: 'Model', x, y: speeds.map(({ modelCprPct }) => modelCprPct), dashed: true },
  ];
}

const MISS_COLUMNS: ColumnOf<Miss>[] = [
  ['Rows', 0, (miss) => miss.count],
  ['Actual CPR (%)', 2, (miss) => miss.cprPct],
  ['Model CPR (%)', 2, (miss) => miss.modelCprPct],
  ['RMS error (CPR)', 2, (miss) => miss.rmseCpr],
];
const COHORTS_CHARTED = 1000;

export function comparisonSections({ byMonth, byCohort, byIncentive }: Comparison): Section[] {
  const charted = byCohort.filter((_, i) => i % Math.ceil(byCohort.length / COHORTS_CHARTED) === 0);
  const actual = charted.map(({ cprPct }) => cprPct);
  const ends = [Math.min(...actual), Math.max(...actual)];
  return [
    chart(
      'Speeds by month',
      byMonth.length > 24 ? 'line' : 'marked',
      'Year',
      'CPR (%)',
      againstModel(
        byMonth.map(({ month }) => yearOf(month)),
        byMonth,
      ),
    ),
    chart(
      'Speeds by incentive',
      'marked',
      'WAC less the mortgage rate (%)',
      'CPR (%)',
      againstModel(
        byIncentive.map(({ incentivePct }) => incentivePct),
        byIncentive,
      ),
    ),
    chart('Speeds by cohort', 'dots', 'Actual CPR (%)', 'Model CPR (%)', [
      { name: 'No error', x: ends, y: ends, joined: true, dashed: true },
      { name: 'Cohorts', x: actual, y: charted.map(({ modelCprPct }) => modelCprPct) },
    ]),
    table('By incentive', byIncentive, [['Incentive (%)', 1, (each) => each.incentivePct], ...MISS_COLUMNS]),
    table('By cohort', byCohort, [['Cohort', undefined, (each) => each.name], ...MISS_COLUMNS], whereShown(byCohort)),
    table('By month', byMonth, [['Month', undefined, (each) => each.month], ...MISS_COLUMNS]),
  ];
}
