import { paymentDate } from '../../../engine/market/dates.ts';
import { annualRate } from '../../../engine/mortgage/collateral/monthly-rate.ts';
import { COLLATERAL_NAMES } from '../../../engine/mortgage/deal.ts';
import { ledgerOf, type Pool } from '../../../engine/mortgage/structure/ledger.ts';
import type { Instrument } from '../../../engine/mortgage/structure/months.ts';
import { type InstrumentFlows, project } from '../../../engine/mortgage/structure/projection.ts';
import { lineWaterfall } from '../../../engine/mortgage/structure/rolling.ts';
import { range } from '../../../engine/numerics/arrays.ts';
import { type Deal, ratePctSchema } from '../../deal/schema.ts';
import { oneOf, record } from '../../issues.ts';
import { finite } from '../../report/format.ts';
import { type Chart, type ColumnOf, chart, type Table, table } from '../../report/model.ts';
import type { Job, Warned } from '../job.ts';
import { dealField } from '../open-deal.ts';
import { INDEX_FLAG, runStatic, SPEEDS } from './static.ts';

export interface CashflowsRequest {
  deal: Deal;
  psa?: number;
  cpr?: number;
  index?: number;
  /** `line` adds each collateral line's own cash flows. */
  by?: 'class' | 'line';
}

export interface Flows {
  name: string;
  face: number;
  /** Index 0 is month 1. A Z bond's principal is negative while it accretes. Balances are closing. */
  principal: number[];
  interest: number[];
  balance: number[];
  /** Write-downs. A notional has none. */
  losses: number[];
  /** Interest as a yearly rate on the opening balance. It is null once there is none. */
  couponPct: (number | null)[];
  /** For the collateral. */
  cprPct?: (number | null)[];
  scheduledPrincipal?: number[];
  prepaidPrincipal?: number[];
  defaults?: number[];
  recoveries?: number[];
}

export interface CashflowsResult extends Warned {
  scenario: string;
  dates: string[];
  instruments: Flows[];
  lines?: Flows[];
}

function flowsOf({ name, face, notional }: Instrument, flows: InstrumentFlows): Flows {
  const { principal, interest, balance, scheduled } = flows;
  const none = balance.map(() => 0);
  const { losses = none, defaults = none, recovered = none } = flows;
  const openings = [face, ...balance.subarray(0, -1)];
  const prepaid = scheduled && [...principal].map((paid, k) => Math.max(0, paid - scheduled[k] - recovered[k]));
  return {
    name,
    face,
    principal: [...principal],
    interest: [...interest],
    balance: [...balance],
    losses: [...(notional ? none : losses)],
    couponPct: openings.map((opening, k) => finite((1200 * interest[k]) / opening)),
    ...(prepaid && {
      scheduledPrincipal: [...scheduled],
      prepaidPrincipal: prepaid,
      defaults: [...defaults],
      recoveries: [...recovered],
      cprPct: prepaid.map((paid, k) =>
        openings[k] - scheduled[k] > 1e-9 * face ? 100 * annualRate(paid / (openings[k] - scheduled[k])) : null,
      ),
    }),
  };
}

function lineName({ collateral }: Deal, place: number): string {
  const { name } = collateral[place];
  return `Line ${place + 1}${name ? `: ${name}` : ''}`;
}

function monthsOf(flows: Flows): [Flows, number][] {
  return range(flows.balance.findLastIndex(Boolean) + 2)
    .slice(0, flows.balance.length)
    .map((k) => [flows, k]);
}

function flowsTable(
  title: string,
  instruments: Flows[],
  dates: string[],
  only: Table['only'],
  poolOf: (flows: Flows) => Flows | undefined,
): Table {
  const split: ColumnOf<[Flows, number]>[] = [
    ['Scheduled', 2, ([flows, k]) => flows.scheduledPrincipal?.[k]],
    ['Prepaid', 2, ([flows, k]) => flows.prepaidPrincipal?.[k]],
  ];
  const ifAny = (label: string, key: 'defaults' | 'recoveries' | 'losses'): ColumnOf<[Flows, number]>[] =>
    instruments.some((flows) => flows[key]?.some(Boolean)) ? [[label, 2, ([flows, k]) => flows[key]?.[k]]] : [];
  const columns: ColumnOf<[Flows, number]>[] = [
    ['Class', undefined, ([flows]) => flows.name],
    ['Month', 0, ([, k]) => k + 1],
    ['Date', undefined, ([, k]) => dates[k]],
    ['CPR (%)', 2, ([flows, k]) => poolOf(flows)?.cprPct?.[k]],
    ['Coupon (%)', 4, ([flows, k]) => flows.couponPct[k]],
    ['Interest', 2, ([flows, k]) => flows.interest[k]],
    ...(instruments.some((flows) => flows.scheduledPrincipal) ? split : []),
    ...ifAny('Recovered', 'recoveries'),
    ['Principal', 2, ([flows, k]) => flows.principal[k]],
    ['Cash flow', 2, ([flows, k]) => flows.interest[k] + flows.principal[k]],
    ...ifAny('Defaults', 'defaults'),
    ...ifAny('Loss', 'losses'),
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
        ...(pool?.recoveries?.some(Boolean) ? [{ name: 'Recovered', principal: pool.recoveries }] : []),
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
