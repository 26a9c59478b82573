import * as z from 'zod';
import { addMonths, paymentDate } from '../../../engine/market/dates.ts';
import { type EffectiveBand, effectiveBands } from '../../../engine/mortgage/analytics/bands.ts';
import { fullValue } from '../../../engine/mortgage/analytics/subject.ts';
import {
  cashOf,
  decrement,
  lifeOf,
  spreadFromValue,
  yieldFromValue,
} from '../../../engine/mortgage/analytics/yield.ts';
import { range } from '../../../engine/numerics/arrays.ts';
import { type Deal, pricesSchema, ratePctSchema } from '../../deal/schema.ts';
import { record } from '../../issues.ts';
import { finite } from '../../report/format.ts';
import { type Cell, type ColumnOf, chart, chartSets, type Section, type Table, table } from '../../report/model.ts';
import type { Job, Warned } from '../job.ts';
import { dealField } from '../open-deal.ts';
import { PRICE_FLAG, quotesOf } from '../quotes.ts';
import { INDEX_FLAG, runStatic, SPEEDS, type StaticRequest } from './static.ts';

export interface YieldRequest extends StaticRequest {
  prices?: Deal['prices'];
}

export interface YieldLine {
  name: string;
  averageLife: number | null;
  /** The dates of the first and last falls in balance. */
  principalWindow: [string, string];
  /** Index 0 is settlement, and then yearly. */
  decrementPct: number[];
  /** These need a price, and are null if no yield reaches it. */
  price?: number;
  yieldPct?: number | null;
  modifiedDuration?: number | null;
  convexity?: number | null;
  zSpreadBp?: number | null;
}

export interface YieldResult extends Warned {
  scenarios: { name: string; psa?: number; cpr?: number; instruments: YieldLine[] }[];
  effectiveBands: EffectiveBand[];
}

export const USUAL_SPEEDS = [0, 50, 100, 150, 200, 300, 400, 500, 700];
const MOST_SPEEDS = 64;

function yieldTable({ scenarios }: YieldResult, names: string[]): Table {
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
    ['Convexity', 2, (line) => line.convexity],
    ['Z-spread (bp)', 1, (line) => line.zSpreadBp],
  ];
  return table(
    'Price/yield',
    lines,
    [
      ['Class', undefined, (line) => line.name],
      ['Speed', undefined, (line) => line.speed],
      ['Average life (years)', 2, (line) => line.averageLife],
      ['Principal window', undefined, (line) => line.principalWindow.map((date) => date.slice(0, 7)).join(' to ')],
      ...(lines.some((line) => line.price !== undefined) ? priced : []),
    ],
    { note: 'Yields are bond-equivalent, and need a price.' },
  );
}

/** As a prospectus prints it: whole percentages, with a star for a balance that rounds to nothing. */
function decrementTable({ scenarios }: YieldResult, instrument: number, deal: Deal, exact: boolean): Table {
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

export const yieldJob: Job<YieldRequest, YieldResult> = {
  title: 'Price/yield and decrement tables',
  summary: 'yields, average lives and decrement tables across prepayment speeds',
  argument: 'deal',
  takesCurve: true,
  flags: [
    { usage: '--psa <speeds>', kind: 'numbers', help: `PSA speeds (default ${USUAL_SPEEDS.join(',')})` },
    { usage: '--cpr <pcts>', kind: 'numbers', help: 'constant CPRs' },
    PRICE_FLAG,
    INDEX_FLAG,
  ],
  examples: ['yield deal.json --psa 100,165,300 --price A=101-16'],
  schema: record({
    deal: dealField,
    psa: z.array(SPEEDS.psa).min(1).max(MOST_SPEEDS).optional(),
    cpr: z.array(SPEEDS.cpr).min(1).max(MOST_SPEEDS).optional(),
    index: ratePctSchema.optional(),
    prices: pricesSchema.optional(),
  }),

  async run(request) {
    const { deal, cpr, psa = cpr ? undefined : USUAL_SPEEDS } = request;
    const { structure, curve, labels, projections, accrued, warnings } = runStatic({ ...request, psa });
    const { times, waterfall } = structure;
    const quotes = quotesOf(structure, request);
    const discounts = curve && times.map((time) => Math.exp(curve(time)));
    const unreached = new Map<string, string[]>();
    const scenarios = projections.map((projection, s) => {
      const instruments = waterfall.instruments.map(({ name, face }, i): YieldLine => {
        const { balance } = projection[i];
        const { averageLife, firstMonth, lastMonth } = lifeOf(face, projection[i], times);
        const principalWindow = [firstMonth, lastMonth].map((month) =>
          paymentDate(deal.settlement, deal.paymentDelayDays ?? 0, month),
        ) as [string, string];
        const line = {
          name,
          averageLife: finite(averageLife),
          principalWindow,
          decrementPct: decrement(face, balance),
        };
        const { price } = quotes[i];
        if (price === undefined) return line;
        const cash = cashOf(projection[i]);
        const worth = fullValue({ name, face, accrued: accrued[i] }, price);
        const measures = yieldFromValue(cash, times, worth);
        if (!measures) unreached.set(name, [...(unreached.get(name) ?? []), labels[s]]);
        const spread =
          discounts &&
          spreadFromValue(
            cash.map((amount, k) => amount * discounts[k]),
            times,
            worth,
          );
        return {
          ...line,
          price,
          yieldPct: null,
          modifiedDuration: null,
          convexity: null,
          ...measures,
          zSpreadBp: finite(spread && 1e4 * spread),
        };
      });
      return { name: labels[s], psa: psa?.[s], cpr: cpr?.[s], instruments };
    });
    for (const [name, speeds] of unreached) {
      warnings.push(
        `${name}: no yield from −99.9% to 1,000% gives its price at ${speeds.join(', ')}. Check that the price is per 100 of ${name}'s face.`,
      );
    }
    return { scenarios, effectiveBands: effectiveBands(structure), warnings };
  },

  sections(result, { deal }, focus): Section[] {
    const { scenarios } = result;
    const all = scenarios[0].instruments.map(({ name }, i) => ({ name, i }));
    const shown = focus === undefined ? all : chartSets(all, focus)[0];
    const distinct = shown.filter(({ name }) => focus !== undefined || !/^(collateral-[ip]o|residual)$/.test(name));
    const ordered = scenarios
      .map((scenario) => ({ ...scenario, speed: scenario.psa ?? (scenario.cpr as number) }))
      .sort((a, b) => a.speed - b.speed);
    const bands = table(
      'Effective bands',
      result.effectiveBands,
      [
        ['Group', undefined, (group) => group.name],
        ['From (PSA)', 0, (group) => group.bandPsa?.[0]],
        ['To (PSA)', 0, (group) => group.bandPsa?.[1]],
      ],
      { note: 'The constant speeds at which the group stays on its schedule in every month.' },
    );
    return [
      yieldTable(
        result,
        shown.map(({ name }) => name),
      ),
      ...(bands.rows.length ? [bands] : []),
      ...chartSets(distinct, undefined).map((set) =>
        chart(
          'Average life by speed',
          'marked',
          scenarios[0].psa === undefined ? 'CPR (%)' : 'Speed (% PSA)',
          'Average life (years)',
          set.map(({ name, i }) => ({
            name,
            x: ordered.map(({ speed }) => speed),
            y: ordered.map(({ instruments }) => instruments[i].averageLife),
          })),
        ),
      ),
      ...distinct.flatMap(({ i }) => [false, true].map((exact) => decrementTable(result, i, deal, exact))),
    ];
  },
};
