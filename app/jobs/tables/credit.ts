// What defaults do to each class: its support, its yield and loss, and where it first loses a dollar.

import * as z from 'zod';
import { InputError } from '../../../engine/errors.ts';
import { creditSupport, firstLoss } from '../../../engine/mortgage/analytics/credit.ts';
import { quoteFromPrice } from '../../../engine/mortgage/analytics/quotes.ts';
import {
  type Defaults,
  type DefaultUnit,
  defaultSpeed,
  takesLosses,
} from '../../../engine/mortgage/collateral/defaults.ts';
import { ledgerOf } from '../../../engine/mortgage/structure/ledger.ts';
import { sum } from '../../../engine/numerics/arrays.ts';
import { breathe } from '../../../engine/sampling/executor.ts';
import { DEFAULT_SPEEDS, type Deal, pricesSchema, ratePctSchema } from '../../deal/schema.ts';
import { record, refuse, schemaIssues } from '../../issues.ts';
import { finite, plain } from '../../report/format.ts';
import { type ColumnOf, chart, chartSets, type Table, table } from '../../report/model.ts';
import type { Job, Warned } from '../job.ts';
import { dealField } from '../open-deal.ts';
import { PRICE_FLAG, quotesIn } from '../quotes.ts';
import { INDEX_FLAG, runStatic, SPEEDS, type StaticRequest } from './static.ts';

export interface CreditRequest extends Pick<StaticRequest, 'deal' | 'psa' | 'cpr' | 'index'> {
  /** In the unit of the deal's `defaults`. */
  defaultSpeeds?: number[];
  prices?: Deal['prices'];
}

export interface ClassCredit {
  name: string;
  /** Its market price, or else par. */
  price: number;
  /** At the deal's own defaults and the middle prepayment speed: at settlement, and after each month that it outlasts. */
  supportPct: number[];
  /** By default speed, and then by prepayment speed. */
  yieldsPct: (number | null)[][];
  lossesPct: number[][];
  /** By prepayment speed. It is null if no default speed costs the class a dollar. */
  firstLoss: (number | null)[];
}

export interface CreditResult extends Warned {
  speeds: string[];
  unit: DefaultUnit;
  defaultSpeeds: number[];
  /** The prepayment speed of the support. */
  supportAt: string;
  instruments: ClassCredit[];
}

export const CREDIT_CPRS = [5, 10, 15, 25, 40];
export const CREDIT_DEFAULTS = { cdr: [0, 0.5, 1, 2, 4, 8], sda: [0, 100, 200, 400, 800, 1600] };
const MOST_ACROSS = 12;

function classTables({ speeds, unit, defaultSpeeds }: CreditResult, own: ClassCredit): Table[] {
  const grid = (title: string, cells: (number | null)[][], decimals: number, note?: string): Table =>
    table(
      `${own.name}: ${title}`,
      cells,
      [
        ['Defaults', undefined, (_, d) => `${plain(defaultSpeeds[d])} ${unit.toUpperCase()}`],
        ...speeds.map((speed, s): ColumnOf<(number | null)[]> => [speed, decimals, (row) => row[s]]),
      ],
      { note },
    );
  const lost = own.yieldsPct.flat().includes(null) ? 'A yield below −99.9% is left blank.' : undefined;
  return [
    grid(`yield at ${plain(own.price)} (%)`, own.yieldsPct, 3, lost),
    grid('loss (% of balance)', own.lossesPct, 2),
  ];
}

export const credit: Job<CreditRequest, CreditResult> = {
  title: 'Credit',
  summary: 'credit support, yield and loss by default speed, and the speed of the first loss',
  argument: 'deal',
  takesCurve: true,
  flags: [
    { usage: '--cpr <pcts>', kind: 'numbers', help: `constant CPRs (default ${CREDIT_CPRS.join(',')})` },
    { usage: '--psa <speeds>', kind: 'numbers', help: 'or PSA speeds' },
    {
      usage: '--default-speeds <list>',
      kind: 'numbers',
      help: "CDRs or SDA speeds, in the unit of the deal's defaults",
    },
    PRICE_FLAG,
    INDEX_FLAG,
  ],
  examples: ['credit deal.json --cpr 8,15,30 --default-speeds 0.5,1,2 --price M=97'],
  schema: record({
    deal: dealField,
    psa: z.array(SPEEDS.psa).min(1).max(MOST_ACROSS).optional(),
    cpr: z.array(SPEEDS.cpr).min(1).max(MOST_ACROSS).optional(),
    defaultSpeeds: z.array(DEFAULT_SPEEDS.sda).min(1).max(MOST_ACROSS).optional(),
    prices: pricesSchema.optional(),
    index: ratePctSchema.optional(),
  }),

  async run(request, context) {
    const { deal, psa, cpr = psa ? undefined : CREDIT_CPRS, index } = request;
    if (!deal.defaults || !takesLosses(deal))
      throw new InputError('defaults: this deal takes no losses. Give it a default rate and a severity above 0.');
    const unit = deal.defaults.type;
    const { defaultSpeeds = CREDIT_DEFAULTS[unit] } = request;
    refuse(schemaIssues(record({ defaultSpeeds: z.array(DEFAULT_SPEEDS[unit]) }), { defaultSpeeds }));
    const { structure, runs, warnings } = runStatic({ deal, psa, cpr, index });
    const { waterfall } = structure;
    const ledger = ledgerOf(deal);
    const grid = defaultSpeeds.map((speed) => runStatic({ deal, psa, cpr, index }, speed).runs);
    const quotes = quotesIn(structure, deal, { price: request.prices });
    const middle = runs[Math.floor((runs.length - 1) / 2)];
    const paid = waterfall.instruments.flatMap(({ name }, i) => (ledger.payer(name) ? [i] : []));
    const instruments: ClassCredit[] = [];
    for (const i of paid.length ? paid : [waterfall.instruments.findIndex(({ name }) => name === 'collateral')]) {
      const [{ name, face }, price] = [waterfall.instruments[i], quotes[i]?.quote ?? 100];
      context.progress(instruments.length / (paid.length || 1), name);
      await breathe(context.signal);
      instruments.push({
        name,
        price,
        supportPct: ledger.payer(name) ? creditSupport(waterfall, middle.flows, name).map((share) => 100 * share) : [0],
        yieldsPct: grid.map((row) => row.map((run) => finite(quoteFromPrice(run.bond(i), 'yieldPct', price)))),
        lossesPct: grid.map((row) => row.map((run) => (100 * sum(run.flows[i].losses ?? [])) / face)),
        firstLoss: runs.map(({ cases }) => firstLoss(waterfall, cases, name) ?? null),
      });
    }
    return {
      speeds: runs.map(({ label }) => label),
      unit,
      defaultSpeeds,
      supportAt: middle.label,
      instruments,
      warnings,
    };
  },

  sections(result, { deal }, focus) {
    const { instruments, speeds, unit, supportAt } = result;
    const sets = chartSets(instruments, focus);
    return [
      table(
        `Credit support, and the first loss (${unit.toUpperCase()})`,
        instruments,
        [
          ['Class', undefined, (each) => each.name],
          ['Support (%)', 2, (each) => each.supportPct[0]],
          ...speeds.map(
            (speed, s): ColumnOf<ClassCredit> => [
              speed,
              unit === 'cdr' ? 2 : 0,
              (each) => each.firstLoss[s] ?? 'Never',
            ],
          ),
        ],
        {
          note: `Under each prepayment speed, the default speed at which the class first loses a dollar. Every figure is at a severity of ${plain(deal.defaults?.severityPct ?? 0)}%. Default rates and severities are your assumptions: no model forecasts them.`,
        },
      ),
      ...chartSets(instruments, undefined).map((set) =>
        chart(
          `Credit support at ${supportAt} and ${plain(defaultSpeed(deal.defaults as Defaults))} ${unit.toUpperCase()}`,
          'line',
          'Years from settlement',
          'Support (% of the pool)',
          set.map(({ name, supportPct }) => ({ name, x: supportPct.map((_, k) => k / 12), y: supportPct })),
        ),
      ),
      ...sets.flat().flatMap((own) => classTables(result, own)),
    ];
  },
};
