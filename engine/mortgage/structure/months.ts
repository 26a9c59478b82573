// A deal in the kernel, run month by month on a batch of paths. Static tables and simulations share it.

import { add } from '../../lanes/arithmetic.ts';
import type { Kernel } from '../../lanes/kernel.ts';
import { rowFiller } from '../../lanes/linear.ts';
import { load, offset, rowAt, store } from '../../lanes/memory.ts';
import { type Reader, recordsOf, type Slot, statesOf } from '../../lanes/records.ts';
import { type Lanes, repeat, type Whole } from '../../lanes/trace.ts';
import { takesLosses } from '../collateral/defaults.ts';
import type { CollateralLine, LineTerm } from '../collateral/line.ts';
import { indicesOf } from '../collateral/note-rate.ts';
import type { Moment, Outlook } from '../collateral/outlook.ts';
import { type Held, type LineFlows, type LineInputs, lineMonth } from '../collateral/pool.ts';
import { monthOf } from '../collateral/prepayment/model.ts';
import { PREPAYMENT_MODELS } from '../collateral/prepayment/models.ts';
import { type Span, stepsOf } from '../collateral/steps.ts';
import { type DealTerms, originalBalance } from '../deal.ts';
import { callAt, type Totals } from './clean-up-call.ts';
import { ledgerOf, type Pool } from './ledger.ts';
import { hasForm, rulesOf } from './rules.ts';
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
  /** The totals of a pool's own lines, for those that were asked for. */
  totalsOf(pool: Pool): Totals;
}

export interface MonthsRequest {
  waterfall: Waterfall;
  coarse?: boolean;
  /** The type of every outlook's prepayment model. */
  model: string;
  /** In place of the model: the SMM of each line, by its place, in month k from 0. */
  smm?(place: number, k: number): number;
  /** Totals of the lines, besides those that the waterfall needs. */
  extras?: (keyof LineFlows)[];
  speed(market: Reader<Outlook>): Lanes;
  /** Each lane's default speed, in place of the deal's. */
  defaultSpeeds?(market: Reader<Outlook>): Lanes;
  follow?(incentive: Lanes, now: Reader<Moment>, term: LineInputs['term']): void;
  collect(tracing: Tracing): void;
}

export interface Running {
  reset(): void;
  /** Runs so many steps, from step `first` counted from 0. */
  run(first: number, count: number): void;
}

export interface Months {
  address(slot: Slot): number;
  prepare(outlook: Outlook): Running;
}

/** A line, and where it adds its flows. The first of a pool adds them to zeros. */
interface Placed {
  line: CollateralLine;
  from: Slot;
  to: Slot;
  /** The months for which it must be run. */
  months: number;
}

function flowsNeeded(deal: DealTerms, extras: (keyof LineFlows)[] = []): (keyof LineFlows)[] {
  const flows = new Set<keyof LineFlows>(['opening', 'closing', 'interest', ...extras]);
  if (takesLosses(deal)) flows.add('lost');
  if (rulesOf(deal).some((rule) => hasForm(rule, 'shifting'))) flows.add('scheduled');
  return [...flows];
}

export function compileMonths(kernel: Kernel, request: MonthsRequest): Months {
  const { terms: deal, months, schedules } = request.waterfall;
  const ledger = ledgerOf(deal);
  const flows = flowsNeeded(deal, request.extras);
  const [markets, moments, dealStates] = [recordsOf<Outlook>(), recordsOf<Moment>(), statesOf<void>()];
  const [lines, terms, lineStates] = [recordsOf<Held & Placed>(), recordsOf<LineTerm>(), statesOf<Held>()];
  const steps = stepsOf(months, request.coarse);
  const placed: Placed[] = [];
  const termTables = new Map<CollateralLine, number>();

  const run = kernel.routine((marketRecord, monthTable, lineTable, dealRows, lineRows, first, count) =>
    repeat(count, (i) => {
      const k = offset(first, i);
      const [market, now, addState] = [markets.at(marketRecord), moments.at(monthTable, k), dealStates.at(dealRows)];
      const state = (start = 0): Slot => addState(() => start);
      const [zeros] = flows.map(() => state());
      const span = request.coarse
        ? { months: now.number((moment) => moment.span), before: now.number((moment) => moment.span >> 1) }
        : undefined;
      // The longest lines come first, so that those that have matured can be left out.
      const live = now.whole(
        (moment) => placed.findLastIndex((each) => each.months > moment.k - (moment.span >> 1)) + 1,
      );
      repeat(live, (l) => {
        const own = lines.at(lineTable, l);
        const term = terms.at(
          own.whole(({ line }) => termTables.get(line) as number),
          k,
        );
        const { smm } = request;
        const actual = smm && { smm: () => term.number((each) => smm(deal.collateral.indexOf(each.line), each.k)) };
        const lineState = lineStates.at(lineRows, l);
        const paid = lineMonth({
          model: { ...PREPAYMENT_MODELS[request.model], ...actual },
          own,
          now,
          term,
          state: lineState,
          span,
          indices: indicesOf(deal.collateral),
          defaulting: deal.defaults && {
            defaults: deal.defaults,
            speeds: request.defaultSpeeds?.(market),
            ring: (length) =>
              lineState(
                () => 0,
                length,
                now.whole((moment) => moment.k % length),
              ),
          },
          speed: request.speed(market),
          follow: request.follow && ((incentive) => request.follow?.(incentive, now, term)),
        });
        const [from, to] = [own.whole((each) => address(each.from)), own.whole((each) => address(each.to))];
        for (const [f, flow] of flows.entries()) store(rowAt(to, f), add(load(rowAt(from, f)), paid[flow]));
      });

      const totals = new Map<string, Totals>();
      function totalsOf(pool: Pool): Totals {
        if (!totals.has(pool.name)) {
          const slots = flows.map(() => state());
          totals.set(
            pool.name,
            Object.fromEntries(flows.map((flow, f) => [flow, slots[f]])) as Record<keyof LineFlows, Slot>,
          );
          for (const [n, line] of pool.lines.entries())
            placed.push({
              line,
              from: n ? slots[0] : zeros,
              to: slots[0],
              months: n ? Math.min(months, line.wamMonths) : months,
            });
        }
        return totals.get(pool.name) as Totals;
      }
      const given = (value: number): Lanes => market.number(() => value);
      if (deal.cleanUpCallPct) {
        const own = ledger.pools.filter((pool) => !pool.underlying && pool.lines.length);
        const threshold = (deal.cleanUpCallPct / 100) * originalBalance(own.flatMap((pool) => pool.lines));
        callAt(
          given(threshold),
          now.number((moment) => Number(!moment.k)),
          own.map(totalsOf),
        );
      }
      const month = monthOfDeal({
        deal,
        ledger,
        now,
        state,
        given,
        span,
        scheduled(name) {
          const balances = schedules[deal.groups?.findIndex((group) => group.name === name) as number] as Float64Array;
          return now.number((moment) => balances[moment.k + (moment.span >> 1)]);
        },
        totalsOf,
      });
      request.collect({ ...month, k, span, now, market, state, totalsOf });
    }),
  );

  placed.sort((a, b) => b.months - a.months);
  const dealRows = kernel.rows(dealStates.count() + placed.length * lineStates.count());
  const lineRows = dealRows + dealStates.count() * kernel.row;
  const address = (slot: Slot): number => dealRows + slot.index * kernel.row;
  for (const { line, months: length } of placed)
    termTables.set(
      line,
      terms.write(
        kernel,
        steps.filter(({ k, span }) => k - (span >> 1) < length).map(({ k, span }) => ({ line, k, span })),
      ),
    );
  const calendar = steps.map(({ k }) => k).map(monthOf(deal.settlement));
  return {
    address,
    prepare(outlook) {
      const held = placed.map((each) => ({ ...each, outlook }));
      const tables = [
        markets.write(kernel, [outlook]),
        moments.write(
          kernel,
          calendar.map(({ month, calendar: place }, i) => ({
            outlook,
            k: steps[i].k,
            span: steps[i].span,
            month,
            calendar: place,
          })),
        ),
        lines.write(kernel, held),
      ];
      return {
        reset: rowFiller(kernel, [...dealStates.starts([undefined]), ...lineStates.starts(held)], dealRows),
        run: run.bind(undefined, ...tables, dealRows, lineRows),
      };
    },
  };
}
