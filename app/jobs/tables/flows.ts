// // An instrument's months as a result holds them, and as a table and a chart.

import { annualRate } from '../../../engine/mortgage/collateral/monthly-rate.ts';
import type { Pool } from '../../../engine/mortgage/structure/ledger.ts';
import type { Instrument } from '../../../engine/mortgage/structure/months.ts';
import type { InstrumentFlows } from '../../../engine/mortgage/structure/projection.ts';
import { range } from '../../../engine/numerics/arrays.ts';
import { finite } from '../../report/format.ts';
import { type Chart, type ColumnOf, chart, type Table, table } from '../../report/model.ts';
import type { Warned } from '../job.ts';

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

export function flowsOf({ name, face, notional }: Instrument, flows: InstrumentFlows): Flows {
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

function monthsOf(flows: Flows): [Flows, number][] {
  return range(flows.balance.findLastIndex(Boolean) + 2)
    .slice(0, flows.balance.length)
    .map((k) => [flows, k]);
}

export function flowsTable(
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
