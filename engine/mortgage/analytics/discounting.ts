// Each holding's cash in a month, discounted and added to its value.

import { add, max, mul, mulAdd, shareOf, sub } from '../../lanes/arithmetic.ts';
import { addToTotal, entry, load, offset, rowAt, stateAt, wholeEntry } from '../../lanes/memory.ts';
import { recordsOf } from '../../lanes/records.ts';
import { LANES, type Lanes, repeat, type Whole } from '../../lanes/trace.ts';
import type { RateRows } from '../../market/rates/rows.ts';
import { tabulate } from '../../numerics/arrays.ts';
import type { Inputs, Integrand } from '../../sampling/integrand.ts';
import type { Outlook } from '../collateral/outlook.ts';
import { type Span, stepsOf } from '../collateral/steps.ts';
import type { Account } from '../structure/account.ts';
import type { Instrument, Months, Tracing } from '../structure/months.ts';
import type { DealPlan } from './deal-plan.ts';
import type { FittedMarket } from './market.ts';
import { atNodes, nodeShares, nodeTimes } from './nodes.ts';

/** A holding's rows, and its place. */
interface Owned {
  h: number;
  account: Account;
}

type RowOf = (row: 'interest' | 'opening' | 'repaid') => Lanes;

const fallOf = (row: RowOf): Lanes => sub(row('opening'), row('repaid'));

/** The interest row over a step of the coarse model, in which the balance falls evenly. */
function earned(row: RowOf, span?: Span): Lanes {
  return span
    ? mul(row('interest'), sub(span.months, mul(span.before, shareOf(fallOf(row), row('opening')))))
    : row('interest');
}

/** A holding's cash, by its kind. The simpler kinds are the commoner, and read fewer rows. */
const CASH = {
  interestOnly: (row: RowOf, coupon: Lanes, span?: Span) => mul(coupon, earned(row, span)),
  principalOnly: fallOf,
  fixed(row: RowOf, coupon: Lanes, span?: Span) {
    const opening = row('opening');
    const fall = sub(opening, row('repaid'));
    return mulAdd(coupon, span ? sub(mul(span.months, opening), mul(span.before, fall)) : opening, fall);
  },
  other: (row: RowOf, _: Lanes, span?: Span) => add(earned(row, span), fallOf(row)),
};

function kindOf({ notional }: Instrument, { interest, opening, coupon }: Account): keyof typeof CASH {
  return notional ? 'interestOnly' : !coupon ? 'principalOnly' : interest === opening ? 'fixed' : 'other';
}

export interface Discounting {
  /** The rows of the outputs. */
  values: number;
  takeTotals: Integrand['takeTotals'];
  /** The formula, for the end of each month. */
  discount(tracing: Tracing): void;
  /** Once the month is compiled. */
  link(months: Months): void;
  /** Before a market's first month every holding is discounted. Later, those retired on every path are left out. */
  revive(): void;
  dropRetired(): void;
}

export function compileDiscounting(
  { kernel, weights }: Inputs,
  plan: DealPlan,
  rates: RateRows,
  outlooks: Outlook[],
): Discounting {
  const { waterfall, holdings, markets, keep } = plan;
  const times = stepsOf(waterfall.months, !!plan.directions).map(({ k }) => plan.times[k]);
  const count = holdings.length;
  // The rows after the outputs add up the falls in balance behind the average lives.
  const flowCount = keep === 'flows' ? markets.length * count * times.length : 0;
  const [values, totals] = [kernel.rows(plan.outputs + count), kernel.bytes(8 * flowCount)];
  const shares = flowCount && nodeShares(times, nodeTimes(plan.times));
  const spreads = kernel.table(
    tabulate(times.length * count, (i) => Math.exp(-holdings[i % count].oas * times[Math.floor(i / count)])),
  );
  const alike = holdings.every(({ oas }) => oas === holdings[0].oas);
  const kinds = Object.entries(CASH).map(([name, cash]) => ({
    name,
    cash,
    records: recordsOf<Owned>(),
    table: 0,
    owned: [] as Owned[],
    /** The number still outstanding, and then their places in `owned`. */
    live: kernel.bytes(4 * (count + 1)),
  }));
  let address: Months['address'];
  const marketOf = new Map(outlooks.map((outlook, s) => [outlook, markets[s]]));

  function discount({ account, now, market, k, span }: Tracing): void {
    for (const [h, { instrument }] of holdings.entries()) {
      const own = account(waterfall.instruments[instrument].name);
      kinds
        .find(({ name }) => name === kindOf(waterfall.instruments[instrument], own))
        ?.owned.push({ h, account: own });
    }
    const held = market.whole(() => count);
    const out = market.whole((outlook) => values + outlooks.indexOf(outlook) * count * kernel.row);
    const scale = now.number((moment) => (marketOf.get(moment.outlook) as FittedMarket).discounts[moment.k]);
    const spreadAt = (h: Whole): Lanes =>
      entry(
        market.whole(() => spreads),
        offset(h, k, held),
      );
    const factor = mul(
      load(now.whole(({ month }) => rates.at('discount', month))),
      mul(scale, alike ? spreadAt(0) : 1),
    );
    for (const kind of kinds) {
      const live = market.whole(() => kind.live);
      repeat(wholeEntry(live), (i) => {
        const own = kind.records.at(
          market.whole(() => kind.table),
          wholeEntry(offset(live, 4), i),
        );
        const h = own.whole((each) => each.h);
        const place = offset(h, k, held);
        const rowOf: RowOf = (row) => load(own.whole((each) => address(each.account[row])));
        const present = mul(
          mul(
            kind.cash(
              rowOf,
              own.number((each) => each.account.coupon),
              span,
            ),
            alike ? 1 : spreadAt(h),
          ),
          factor,
        );
        const value = stateAt(rowAt(out, h));
        value.value = add(value.value, present);
        if (keep === 'flows') {
          const flows = market.whole((outlook) => totals + 8 * outlooks.indexOf(outlook) * count * times.length);
          addToTotal(offset(flows, place, 8), mul(present, load(market.whole(() => weights))));
        }
        if (keep === 'lives') {
          const fall = max(0, fallOf(rowOf));
          const [weighted, fallen] = [1, 2].map((n) => stateAt(rowAt(out, offset(h, held, n))));
          weighted.value = mulAdd(
            fall,
            now.number((moment) => times[moment.k]),
            weighted.value,
          );
          fallen.value = add(fallen.value, fall);
        }
      });
    }
  }

  function dropRetired(): void {
    const { numbers, u32, size } = kernel;
    for (const { owned, live } of kinds) {
      let kept = 0;
      for (let i = 1; i <= u32[live / 4]; i++) {
        const first = address(owned[u32[live / 4 + i]].account.closing) / size;
        let lane = 0;
        while (lane < LANES && !numbers[first + lane]) lane++;
        if (lane < LANES) u32[live / 4 + ++kept] = u32[live / 4 + i];
      }
      u32[live / 4] = kept;
    }
  }

  return {
    values,
    takeTotals() {
      const flows = kernel.f64.subarray(totals / 8, totals / 8 + flowCount);
      const amounts = shares ? atNodes(flows, shares, count) : new Float64Array();
      flows.fill(0);
      return amounts;
    },
    discount,
    link(months) {
      address = months.address;
      for (const kind of kinds) kind.table = kind.records.write(kernel, kind.owned);
    },
    revive() {
      for (const { owned, live } of kinds)
        for (let i = 0; i <= owned.length; i++) kernel.u32[live / 4 + i] = i ? i - 1 : owned.length;
    },
    dropRetired,
  };
}
