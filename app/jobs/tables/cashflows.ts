import { paymentDate } from '../../../engine/market/dates.ts';
import { COLLATERAL_NAMES } from '../../../engine/mortgage/deal.ts';
import { ledgerOf, type Pool } from '../../../engine/mortgage/structure/ledger.ts';
import { range } from '../../../engine/numerics/arrays.ts';
import { type Deal, ratePctSchema } from '../../deal/schema.ts';
import { record } from '../../issues.ts';
import { type Chart, type ColumnOf, chart, type Table, table } from '../../report/model.ts';
import type { Job, Warned } from '../job.ts';
import { dealField } from '../open-deal.ts';
import { INDEX_FLAG, runStatic, SPEEDS } from './static.ts';

export interface CashflowsRequest {
  deal: Deal;
  psa?: number;
  cpr?: number;
  index?: number;
}

export interface Flows {
  name: string;
  face: number;
  /** Index 0 is month 1. A Z bond's principal is negative while it accretes. Balances are closing. */
  principal: number[];
  interest: number[];
  balance: number[];
  /** For the collateral. */
  scheduledPrincipal?: number[];
  prepaidPrincipal?: number[];
}

export interface CashflowsResult extends Warned {
  scenario: string;
  dates: string[];
  instruments: Flows[];
}

function monthsOf(flows: Flows): [Flows, number][] {
  return range(flows.balance.findLastIndex(Boolean) + 2)
    .slice(0, flows.balance.length)
    .map((k) => [flows, k]);
}

function flowsTable(title: string, instruments: Flows[], dates: string[], only: Table['only']): Table {
  const split: ColumnOf<[Flows, number]>[] = [
    ['Scheduled', 2, ([flows, k]) => flows.scheduledPrincipal?.[k]],
    ['Prepaid', 2, ([flows, k]) => flows.prepaidPrincipal?.[k]],
  ];
  const columns: ColumnOf<[Flows, number]>[] = [
    ['Class', undefined, ([flows]) => flows.name],
    ['Month', 0, ([, k]) => k + 1],
    ['Date', undefined, ([, k]) => dates[k]],
    ['Interest', 2, ([flows, k]) => flows.interest[k]],
    ...(instruments.some((flows) => flows.scheduledPrincipal) ? split : []),
    ['Principal', 2, ([flows, k]) => flows.principal[k]],
    ['Cash flow', 2, ([flows, k]) => flows.interest[k] + flows.principal[k]],
    ['Balance', 2, ([flows, k]) => flows.balance[k]],
  ];
  return table(title, instruments.flatMap(monthsOf), columns.slice(instruments.length > 1 ? 0 : 1), { only });
}

/** Of one collateral group. */
export function principalChart({ instruments, scenario, dates }: CashflowsResult, group: Pool): Chart {
  const classes = instruments.filter(({ name, face }) => face && group.classes.some((each) => each.name === name));
  const pool = instruments.find(({ name }) => name === group.name);
  const layers = classes.length
    ? classes
    : [
        { name: 'Scheduled', principal: pool?.scheduledPrincipal ?? pool?.principal ?? [] },
        { name: 'Prepaid', principal: pool?.prepaidPrincipal ?? [] },
      ];
  const x = dates.map((_, k) => (k + 1) / 12);
  return chart(
    `${group.name === 'collateral' ? 'Principal' : `${group.name}: principal`} at ${scenario}`,
    'area',
    'Years from settlement',
    'Principal a month ($)',
    layers.map(({ name, principal }) => ({ name, x, y: principal.map((paid) => Math.max(0, paid)) })),
  );
}

export const cashflows: Job<CashflowsRequest, CashflowsResult> = {
  title: 'Cash flows',
  summary: 'monthly cash flows by class, at one prepayment speed',
  argument: 'deal',
  takesCurve: true,
  flags: [
    {
      usage: '--psa <speed>',
      kind: 'number',
      help: "a PSA speed; with no speed, the deal's own model on forward rates",
    },
    { usage: '--cpr <pct>', kind: 'number', help: 'a constant CPR' },
    INDEX_FLAG,
  ],
  examples: ['cashflows deal.json --psa 165 --csv flows.csv'],
  schema: record({
    deal: dealField,
    psa: SPEEDS.psa.optional(),
    cpr: SPEEDS.cpr.optional(),
    index: ratePctSchema.optional(),
  }),

  async run({ deal, psa, cpr, index }) {
    const listed = (speed?: number): number[] | undefined => (speed === undefined ? undefined : [speed]);
    const { structure, labels, projections, warnings } = runStatic({ deal, psa: listed(psa), cpr: listed(cpr), index });
    const [flows] = projections;
    const instruments = structure.waterfall.instruments.map(({ name, face }, i) => {
      const principal = [...flows[i].principal];
      const { scheduled } = flows[i];
      const parts = scheduled && {
        scheduledPrincipal: [...scheduled],
        prepaidPrincipal: principal.map((paid, k) => Math.max(0, paid - scheduled[k])),
      };
      return { name, face, principal, interest: [...flows[i].interest], balance: [...flows[i].balance], ...parts };
    });
    const dates = range(structure.times.length).map((k) =>
      paymentDate(deal.settlement, deal.paymentDelayDays ?? 0, k + 1),
    );
    const none = dates.map(() => 0);
    const retired = (deal.tranches ?? [])
      .filter(({ balance }) => balance === 0)
      .map(({ name }) => ({ name, face: 0, principal: none, interest: none, balance: none }));
    return { scenario: labels[0], dates, instruments: [...instruments, ...retired], warnings };
  },

  sections(result, { deal }, focus) {
    const ledger = ledgerOf(deal);
    const pools = (focus && (ledger.bond(focus) || ledger.pool(focus)) ? ledger.home(focus) : ledger.pools).filter(
      ({ underlying }) => !underlying,
    );
    const { instruments, dates, scenario } = result;
    const each = instruments.filter(({ name, face }) =>
      focus === undefined ? face && !COLLATERAL_NAMES.slice(1).includes(name) : name === focus,
    );
    return [
      ...pools.map((pool) => principalChart(result, pool)),
      ...(focus === undefined ? [flowsTable(`Cash flows at ${scenario}`, instruments, dates, ['csv'])] : []),
      ...each.map((flows) => flowsTable(`${flows.name} at ${scenario}`, [flows], dates, ['terminal', 'pdf', 'screen'])),
    ];
  },
};
