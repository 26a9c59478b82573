import { addMonths, paymentDate } from '../../../engine/market/dates.ts';
import type { EffectiveBand } from '../../../engine/mortgage/analytics/bands.ts';
import { range } from '../../../engine/numerics/arrays.ts';
import type { Deal } from '../../deal/schema.ts';
import { deskConvexity } from '../../report/format.ts';
import { type Cell, type ColumnOf, filledTable, type Table, table } from '../../report/model.ts';
import type { Warned } from '../job.ts';
import { type Projected, projectedColumns } from '../prepayment/projected.ts';
import type { YieldLine } from './yield-line.ts';

export interface YieldResult extends Warned {
  scenarios: {
    name: string;
    psa?: number;
    cpr?: number;
    shiftBp?: number;
    projected?: Projected[];
    instruments: YieldLine[];
  }[];
  effectiveBands: EffectiveBand[];
}

export function yieldTable({ scenarios }: YieldResult, names: string[]): Table {
  const lines = names.flatMap((name) =>
    scenarios.map((scenario) => ({
      speed: scenario.name,
      ...(scenario.instruments.find((line) => line.name === name) as YieldLine),
    })),
  );
  const priced: ColumnOf<YieldLine>[] = [
    ['Price', 4, (line) => line.price],
    ['Yield (%)', 3, (line) => line.yieldPct],
    ['Modified duration', 3, (line) => line.modifiedDuration],
    ['Convexity', 2, (line) => deskConvexity(line.convexity)],
    ['I-spread (bp)', 1, (line) => line.iSpreadBp],
    ['Z-spread (bp)', 1, (line) => line.zSpreadBp],
    ['Discount margin (bp)', 1, (line) => line.discountMarginBp],
  ];
  return filledTable(
    'Price/yield',
    lines,
    [
      ['Class', undefined, (line) => line.name],
      ['Speed', undefined, (line) => line.speed],
      ['Average life (years)', 2, (line) => line.averageLife],
      [
        'Principal window',
        undefined,
        (line) =>
          line.averageLife === null ? 'None' : line.principalWindow.map((date) => date.slice(0, 7)).join(' to '),
      ],
      [
        'Defaults (%)',
        2,
        (line) => (lines.some((each) => each.cumulativeDefaultPct) ? line.cumulativeDefaultPct : undefined),
      ],
      ['Loss (%)', 2, (line) => (lines.some((each) => each.cumulativeLossPct) ? line.cumulativeLossPct : undefined)],
      ...(lines.some((line) => line.price !== undefined) ? priced : []),
    ],
    'Yields are bond-equivalent, and need a price. Convexity is in years² over 100.',
  );
}

export function speedsTable({ scenarios }: YieldResult): Table {
  const rows = scenarios.flatMap(({ name, projected = [] }) => projected.map((speeds) => ({ shift: name, speeds })));
  return filledTable("The model's speeds", rows, [
    ['Shift', undefined, ({ shift }) => shift],
    ['Collateral', undefined, ({ speeds }) => (speeds.name === 'collateral' ? undefined : speeds.name)],
    ...projectedColumns(({ speeds }: (typeof rows)[number]) => speeds),
  ]);
}

/** As a prospectus prints it: whole percentages, with a star for a balance that rounds to nothing. */
export function decrementTable({ scenarios }: YieldResult, instrument: number, deal: Deal, exact: boolean): Table {
  const lines = scenarios.map((scenario) => scenario.instruments[instrument]);
  const last = Math.max(...lines.map((line) => line.decrementPct.findLastIndex(Boolean))) + 1;
  const first = paymentDate(deal.settlement, deal.paymentDelayDays ?? 0, 0);
  const shown = (pct: number): Cell => (!exact && pct > 0 && pct < 0.5 ? '*' : pct);
  const cell = (line: YieldLine, year: number): Cell =>
    year <= last ? shown(line.decrementPct[year]) : exact ? line.averageLife : (line.averageLife?.toFixed(1) ?? null);
  return table(
    `Decrement: ${lines[0].name} (% outstanding)`,
    range(last + 2),
    [
      [
        'Date',
        undefined,
        (year) =>
          year === 0 ? 'Initial' : year > last ? 'Average life (years)' : addMonths(first, 12 * year).slice(0, 7),
      ],
      ...scenarios.map(({ name }, s): ColumnOf<number> => [name, 0, (year) => cell(lines[s], year)]),
    ],
    exact ? { only: ['csv'] } : { only: ['terminal', 'pdf', 'screen'], note: '* is above 0 and under 0.5%.' },
  );
}
