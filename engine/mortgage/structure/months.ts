// A deal in the kernel, run month by month on a batch of paths. Static tables and simulations share it.

import type { Kernel } from '../../lanes/kernel.ts';
import { rowFiller } from '../../lanes/linear.ts';
import { offset } from '../../lanes/memory.ts';
import { type Reader, recordsOf, type Slot, statesOf } from '../../lanes/records.ts';
import { type Lanes, repeat, type Whole } from '../../lanes/trace.ts';
import type { CollateralLine } from '../collateral/line.ts';
import { type Moment, momentsOf, type Outlook } from '../collateral/outlook.ts';
import type { LineSlots } from '../collateral/pool.ts';
import { lastMonth, type Span, spanOf, stepsOf } from '../collateral/steps.ts';
import type { DealTerms } from '../deal.ts';
import type { Totals } from './account.ts';
import { applyCall, poolsCalled } from './clean-up-call.ts';
import { type Ledger, ledgerOf, type Pool, poolsBehind } from './ledger.ts';
import { type LineStep, type LinesRequest, lineLoop } from './line-loop.ts';
import { type MonthOfDeal, monthOfDeal } from './waterfall.ts';

/** Something that can be valued. */
export interface Instrument {
  name: string;
  /** Its balance or notional at settlement. */
  face: number;
  /** Its balance is never paid. */
  notional: boolean;
}

/** A deal's terms without its market, as plain data. */
export interface Waterfall {
  terms: DealTerms;
  months: number;
  /** For each group that has a schedule, its balance after each month. */
  schedules: (Float64Array | undefined)[];
  instruments: Instrument[];
}

/** What a caller's own formulas can use, once the month's collateral has been paid down. */
export interface Tracing extends MonthOfDeal {
  /** The step's place, and its length in the coarse model. */
  k: Whole;
  span?: Span;
  now: Reader<Moment>;
  /** A number of the outlook. */
  market: Reader<Outlook>;
  state(start?: number): Slot;
  /** The totals of a pool's own lines. */
  totalsOf(pool: Pool): Totals;
  lineSlots: LineSlots;
}

export interface MonthsRequest extends LinesRequest {
  waterfall: Waterfall;
  coarse?: boolean;
  /** The instruments that `collect` asks for, if not all. Only the lines behind them are run. */
  names?: string[];
  collect(tracing: Tracing): void;
}

export interface Running {
  reset(): void;
  /** Runs so many steps, from step `first` counted from 0. */
  run(first: number, count: number): void;
}

export interface Months {
  /** Of one of the deal's slots, or with a line, of one of that line's. */
  address(slot: Slot, line?: CollateralLine): number;
  prepare(outlook: Outlook): Running;
}

function poolsToRun(deal: DealTerms, ledger: Ledger, names: string[] | undefined): Pool[] {
  const bonds = [...(deal.tranches ?? []), ...(deal.exchangeables ?? [])];
  const readsWholeWac = bonds.some((bond) => bond.netWacLessPct !== undefined && ledger.home(bond.name).length > 1);
  if (!names || readsWholeWac) return ledger.pools;
  return [...new Set([...poolsBehind(ledger, names), ...poolsCalled(deal, ledger)])];
}

/** The classes' month, once the lines have been paid into `totals`. */
function traceClasses(
  { terms: deal, schedules }: Waterfall,
  ledger: Ledger,
  { now, market, state, span }: LineStep,
  totalsOf: Tracing['totalsOf'],
): MonthOfDeal {
  const given = (value: number): Lanes => market.number(() => value);
  function scheduled(name: string): Lanes {
    const balances = schedules[deal.groups?.findIndex((group) => group.name === name) as number] as Float64Array;
    return now.number((moment) => balances[lastMonth(moment)]);
  }
  const inputs = { deal, ledger, now, state, given, span, scheduled, totalsOf };
  applyCall(inputs);
  return monthOfDeal(inputs);
}

export function compileMonths(kernel: Kernel, request: MonthsRequest): Months {
  const { waterfall, coarse, names, collect } = request;
  const { terms: deal, months } = waterfall;
  const [ledger, steps] = [ledgerOf(deal), stepsOf(months, coarse)];
  const [markets, moments, dealStates] = [recordsOf<Outlook>(), recordsOf<Moment>(), statesOf<void>()];
  const lines = lineLoop(deal, poolsToRun(deal, ledger, names), months, steps, request);

  const run = kernel.routine((marketRecord, monthTable, lineTable, dealRows, lineRows, first, count) =>
    repeat(count, (i) => {
      const k = offset(first, i);
      const [market, now, addState] = [markets.at(marketRecord), moments.at(monthTable, k), dealStates.at(dealRows)];
      const state = (start = 0): Slot => addState(() => start);
      const step = { k, now, market, state, span: coarse ? spanOf(now) : undefined, lineTable, lineRows, dealRows };
      const { totals, slots } = lines.trace(step);
      const totalsOf = (pool: Pool): Totals => totals.get(pool.name) as Totals;
      collect({ ...step, ...traceClasses(waterfall, ledger, step, totalsOf), totalsOf, lineSlots: slots });
    }),
  );

  const dealRows = kernel.rows(dealStates.count() + lines.rowCount());
  const lineRows = dealRows + dealStates.count() * kernel.row;
  const lineTables = lines.tablesIn(kernel);
  return {
    address: (slot, line) =>
      line ? lineRows + lines.rowOf(line, slot) * kernel.row : dealRows + slot.index * kernel.row,
    prepare(outlook) {
      const { lineTable, starts } = lineTables(outlook);
      const marketRecord = markets.write(kernel, [outlook]);
      const monthTable = moments.write(kernel, momentsOf(outlook, deal.settlement, steps));
      return {
        reset: rowFiller(kernel, [...dealStates.starts([undefined]), ...starts], dealRows),
        run: run.bind(undefined, marketRecord, monthTable, lineTable, dealRows, lineRows),
      };
    },
  };
}
