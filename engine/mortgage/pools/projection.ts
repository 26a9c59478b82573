// Pools' cash flows with no randomness: up to a batch of cases at once, one in each lane.

import { sub } from '../../lanes/arithmetic.ts';
import { type Kernel, withKernel } from '../../lanes/kernel.ts';
import { offset, rowAt, store } from '../../lanes/memory.ts';
import { LANES } from '../../lanes/trace.ts';
import { groupedBy, inChunks, range } from '../../numerics/arrays.ts';
import type { Outlook, Tap } from '../collateral/outlook.ts';
import { type Cases, steadyOutlook } from '../structure/projection.ts';
import { familyOf, type PassThroughPool } from './pool.ts';
import { compilePoolMonths, POOLS_AT_ONCE } from './pool-months.ts';

/** For each unit of face, by month from the pool's settlement. */
export interface PoolFlows {
  principal: Float64Array;
  interest: Float64Array;
}

/** Steady outlooks as one, with a lane for each. They have the same prepayment model and the same past. */
function inLanes(kernel: Kernel, outlooks: Outlook[]): Outlook {
  const [unused, taps] = [kernel.rows(1), new Map<string, Tap>()];
  function tapOf(key: string, read: (outlook: Outlook) => Tap): Tap {
    if (!taps.has(key)) {
      const rates = outlooks.map((outlook) => read(outlook).shift);
      const differ = rates.some((rate) => rate !== rates[0]);
      const row = differ ? kernel.rows(1) : unused;
      if (differ) kernel.view(row).fill(rates[0]).set(rates);
      taps.set(key, { row, scale: Number(differ), shift: differ ? 0 : rates[0] });
    }
    return taps.get(key) as Tap;
  }
  return {
    prepayment: outlooks[0].prepayment,
    rate: (name, step) => tapOf(`${name} ${step}`, (outlook) => outlook.rate(name, step)),
    couponIndex: (index, k, late) => tapOf(`coupon ${index} ${k}`, (outlook) => outlook.couponIndex(index, k, late)),
  };
}

type Visit = (place: number, which: number, flows: PoolFlows) => void;

function projectAlike(pools: PassThroughPool[], places: number[], asOf: string, cases: Cases[], visit: Visit): void {
  const families = new Map(places.map((place) => [place, familyOf(pools[place], asOf)]));
  const startOf = (place: number): number => families.get(place)?.start as number;
  const months = places.reduce((most, place) => Math.max(most, startOf(place) + pools[place].line.wamMonths), 0);
  withKernel('double', (kernel) => {
    const steady = cases.map((each) => steadyOutlook({ settlement: asOf }, each));
    const [principal, interest] = range(2).map(() => kernel.rows(POOLS_AT_ONCE * months));
    const adjustable = !!pools[places[0]].line.adjustable;
    const loop = compilePoolMonths(
      kernel,
      { asOf, months, adjustable, outlooks: [inLanes(kernel, steady)] },
      ({ k, place, flows, addresses }) => {
        const at = offset(k, place, months);
        store(rowAt(addresses[0], at), sub(flows.opening, flows.closing));
        store(rowAt(addresses[1], at), flows.interest);
      },
    );
    function seriesAt(rows: number, first: number, count: number, lane: number): Float64Array {
      const [series, { f64 }] = [new Float64Array(count), kernel];
      for (let k = 0; k < count; k++) series[k] = f64[rows / 8 + (first + k) * LANES + lane];
      return series;
    }
    for (const together of groupedBy(places, startOf)) {
      const start = startOf(together[0]);
      together.sort((a, b) => pools[b].line.wamMonths - pools[a].line.wamMonths);
      for (const batch of inChunks(together, POOLS_AT_ONCE)) {
        loop.load(
          batch.map((place) => pools[place].line),
          { start },
        );
        loop.run(0, principal, interest);
        for (const [p, place] of batch.entries()) {
          const [first, count] = [p * months + start, pools[place].line.wamMonths];
          for (const lane of cases.keys())
            visit(place, lane, {
              principal: seriesAt(principal, first, count, lane),
              interest: seriesAt(interest, first, count, lane),
            });
        }
      }
    }
  });
}

/** `visit` takes a pool's place, a case's, and the flows. The cases differ only in their curves. */
export function projectPools(pools: PassThroughPool[], asOf: string, cases: Cases[], visit: Visit): void {
  for (const places of groupedBy(range(pools.length), (place) => !!pools[place].line.adjustable))
    for (const [batch, some] of inChunks(cases, LANES).entries())
      projectAlike(pools, places, asOf, some, (place, lane, flows) => visit(place, batch * LANES + lane, flows));
}
