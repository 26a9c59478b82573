import { paymentDate } from '../../../engine/market/dates.ts';
import { COLLATERAL_NAMES } from '../../../engine/mortgage/deal.ts';
import { lineWaterfall } from '../../../engine/mortgage/structure/instruments.ts';
import { ledgerOf } from '../../../engine/mortgage/structure/ledger.ts';
import { project } from '../../../engine/mortgage/structure/projection.ts';
import { range } from '../../../engine/numerics/arrays.ts';
import { type Deal, ratePctSchema } from '../../deal/schema.ts';
import { oneOf, record } from '../../issues.ts';
import type { Job } from '../job.ts';
import { dealField } from '../open-deal.ts';
import { type CashflowsResult, type Flows, flowsOf, flowsTable, principalChart } from './flows.ts';
import { INDEX_FLAG, runStatic, SPEEDS } from './static.ts';

export interface CashflowsRequest {
  deal: Deal;
  psa?: number;
  cpr?: number;
  index?: number;
  /** `line` adds each collateral line's own cash flows. */
  by?: 'class' | 'line';
}

function lineName({ collateral }: Deal, place: number): string {
  const { name } = collateral[place];
  return `Line ${place + 1}${name ? `: ${name}` : ''}`;
}

export const cashflows: Job<CashflowsRequest, CashflowsResult> = {
  title: 'Cash flows',
  summary: 'monthly cash flows by class, at one prepayment speed',
  argument: 'deal',
  takesCurve: true,
  forBook: 'cash',
  flags: [
    {
      usage: '--psa <speed>',
      kind: 'number',
      help: "a PSA speed; with no speed, the deal's own model on forward rates",
    },
    { usage: '--cpr <pct>', kind: 'number', help: 'a constant CPR' },
    INDEX_FLAG,
    { usage: '--by <what>', kind: 'text', help: 'class (the default), or line for each collateral line' },
  ],
  examples: ['cashflows deal.json --psa 165 --csv flows.csv'],
  schema: record({
    deal: dealField,
    psa: SPEEDS.psa.optional(),
    cpr: SPEEDS.cpr.optional(),
    index: ratePctSchema.optional(),
    by: oneOf(['class', 'line']).optional(),
  }),

  async run({ deal, psa, cpr, index, by }) {
    const listed = (speed?: number): number[] | undefined => (speed === undefined ? undefined : [speed]);
    const { structure, runs, warnings } = runStatic({ deal, psa: listed(psa), cpr: listed(cpr), index });
    const [{ flows, label, cases }] = runs;
    const instruments = structure.waterfall.instruments.map((instrument, i) => flowsOf(instrument, flows[i]));
    const lines =
      by === 'line'
        ? project(lineWaterfall(deal), cases)[0].map((own, i) =>
            flowsOf({ name: lineName(deal, i), face: deal.collateral[i].balance, notional: false }, own),
          )
        : undefined;
    const dates = range(structure.times.length).map((k) =>
      paymentDate(deal.settlement, deal.paymentDelayDays ?? 0, k + 1),
    );
    const none = dates.map(() => 0);
    const retired = (deal.tranches ?? [])
      .filter(({ balance }) => balance === 0)
      .map(({ name }) => ({
        name,
        face: 0,
        principal: none,
        interest: none,
        balance: none,
        losses: none,
        couponPct: dates.map(() => null),
      }));
    return { scenario: label, dates, instruments: [...instruments, ...retired], lines, warnings };
  },

  sections(result, { deal }, focus) {
    const ledger = ledgerOf(deal);
    const pools = (focus && (ledger.bond(focus) || ledger.pool(focus)) ? ledger.home(focus) : ledger.pools).filter(
      ({ underlying }) => !underlying,
    );
    const { instruments, dates, scenario, lines } = result;
    if (lines)
      return [
        ...(focus === undefined
          ? [flowsTable(`Cash flows by line at ${scenario}`, lines, dates, ['csv'], (own) => own)]
          : []),
        ...lines
          .filter(({ name }) => (focus ?? name) === name)
          .map((line) =>
            flowsTable(`${line.name} at ${scenario}`, [line], dates, ['terminal', 'pdf', 'screen'], (own) => own),
          ),
      ];
    const poolOf = ({ name }: Flows): Flows | undefined => {
      const home = ledger.bond(name) || ledger.pool(name) ? ledger.home(name) : [];
      return instruments.find((each) => each.name === (home.length === 1 ? home[0].name : 'collateral'));
    };
    const each = instruments.filter(({ name, face }) =>
      focus === undefined ? face && !COLLATERAL_NAMES.slice(1).includes(name) : name === focus,
    );
    return [
      ...pools.map((pool) => principalChart(result, pool)),
      ...(focus === undefined ? [flowsTable(`Cash flows at ${scenario}`, instruments, dates, ['csv'], poolOf)] : []),
      ...each.map((flows) =>
        flowsTable(`${flows.name} at ${scenario}`, [flows], dates, ['terminal', 'pdf', 'screen'], poolOf),
      ),
    ];
  },
};
