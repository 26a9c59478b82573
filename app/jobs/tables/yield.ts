import { effectiveBands } from '../../../engine/mortgage/analytics/bands.ts';
import { pricesWithYields, type StaticKind } from '../../../engine/mortgage/analytics/quotes.ts';
import { type Deal, pricesSchema, ratePctSchema } from '../../deal/schema.ts';
import { record } from '../../issues.ts';
import { chart, chartSets, type Section, table } from '../../report/model.ts';
import type { Job } from '../job.ts';
import { dealField } from '../open-deal.ts';
import { projectedSpeeds } from '../prepayment/projected.ts';
import { type ByName, PRICE_FLAG, pairsFlag, quotesIn, ratesSchema } from '../quotes.ts';
import { INDEX_FLAG, runStatic, type StaticRequest, speedsShape } from './static.ts';
import { yieldLine } from './yield-line.ts';
import { decrementTable, speedsTable, type YieldResult, yieldTable } from './yield-tables.ts';

export interface YieldRequest extends StaticRequest {
  prices?: Deal['prices'];
  /** In place of prices: yields in percent, and I-spreads, Z-spreads and discount margins in basis points. */
  yields?: ByName;
  spreads?: ByName;
  zSpreads?: ByName;
  margins?: ByName;
}

export const USUAL_SPEEDS = [0, 50, 100, 150, 200, 300, 400, 500, 700];

export const yieldJob: Job<YieldRequest, YieldResult> = {
  title: 'Price/yield and decrement tables',
  summary: 'yields, average lives and decrement tables across prepayment speeds',
  argument: 'deal',
  takesCurve: true,
  flags: [
    { usage: '--psa <speeds>', kind: 'numbers', help: `PSA speeds (default ${USUAL_SPEEDS.join(',')})` },
    { usage: '--cpr <pcts>', kind: 'numbers', help: 'constant CPRs' },
    { usage: '--shifts <bps>', kind: 'numbers', help: "the deal's own model, under these parallel shifts" },
    PRICE_FLAG,
    pairsFlag('--yield <name=pct>', 'yields', 'a yield, in place of a price'),
    pairsFlag('--spread <name=bp>', 'spreads', 'an I-spread, over the par yield at the average life'),
    pairsFlag('--z-spread <name=bp>', 'zSpreads', 'a Z-spread'),
    pairsFlag('--margin <name=bp>', 'margins', "a floater's discount margin"),
    INDEX_FLAG,
  ],
  examples: [
    'yield deal.json --psa 100,165,300 --price A=101-16',
    'yield deal.json --shifts -100,0,100 --spread A=120',
  ],
  schema: record({
    deal: dealField,
    ...speedsShape,
    index: ratePctSchema.optional(),
    prices: pricesSchema.optional(),
    yields: ratesSchema,
    spreads: ratesSchema,
    zSpreads: ratesSchema,
    margins: ratesSchema,
  }),

  async run(request) {
    const { deal, cpr, shifts, psa = cpr || shifts ? undefined : USUAL_SPEEDS } = request;
    const { structure, runs, warnings } = runStatic({ ...request, psa });
    const {
      prices: price,
      yields: yieldPct,
      spreads: iSpreadBp,
      zSpreads: zSpreadBp,
      margins: discountMarginBp,
    } = request;
    const quotes = quotesIn<StaticKind>(structure, deal, { price, yieldPct, iSpreadBp, zSpreadBp, discountMarginBp });
    const scenarios = runs.map((run, s) => ({
      name: run.label,
      psa: psa?.[s],
      cpr: cpr?.[s],
      shiftBp: shifts?.[s],
      projected: shifts && projectedSpeeds(deal, undefined, shifts[s]),
      instruments: quotes.map((quote, i) => yieldLine(structure, run, i, quote)),
    }));
    for (const [i, { name }] of structure.waterfall.instruments.entries()) {
      const unreached = runs.filter((_, s) => scenarios[s].instruments[i].yieldPct === null);
      if (unreached.length)
        warnings.push(
          `${name}: no yield from −99.9% to 1,000% gives its price at ${unreached.map(({ label }) => label).join(', ')}. At ${unreached[0].label} those yields give ${pricesWithYields(unreached[0].bond(i))}. Check that the price is per 100 of ${name}'s face.`,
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
      .map((scenario) => ({ ...scenario, speed: scenario.psa ?? scenario.cpr ?? (scenario.shiftBp as number) }))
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
      ...[speedsTable(result), bands].filter(({ rows }) => rows.length),
      ...chartSets(distinct, undefined).map((set) =>
        chart(
          'Average life by speed',
          'marked',
          scenarios[0].psa !== undefined
            ? 'Speed (% PSA)'
            : scenarios[0].cpr !== undefined
              ? 'CPR (%)'
              : 'Parallel shift (bp)',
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
