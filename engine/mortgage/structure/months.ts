// A deal in the kernel, run month by month on a batch of paths. Static tables and simulations share it.

import { Deal, Month, Scenario } from '../../kernel/layout.ts';
import { type Kernel, ROW } from '../../lanes/kernel.ts';
import type { Signal, SignalName } from '../../market/rates/model.ts';
import { compilePool, type Pool } from '../collateral/pool.ts';
import type { PrepaymentPlan } from '../collateral/prepayment/model.ts';
import { ZERO } from './payments.ts';
import type { Instrument, Waterfall } from './waterfall.ts';

/** A rate on every path: step k's row is at rows + k × stride. */
export interface SignalRows extends Signal {
  rows: number;
  stride: number;
}

/** What the cash flows and their value depend on. */
export interface Environment extends Record<SignalName, SignalRows> {
  prepayment: PrepaymentPlan;
  /** A row for each step from 0, and a scale for each month. */
  discount?: { rows: number; scales: Float64Array };
}

/** The instruments to value, their spreads' discounts by month and then instrument, and the row of paths' weights. */
export interface Valued {
  instruments: Instrument[];
  spreads: Float64Array;
  weights: number;
}

export interface Months {
  pool: Pool;
  rows: number;
  /** The address of the environment's record. */
  prepare(environment: Environment): number;
  reset(): void;
  run(scenario: number, from: number, to: number, values?: number, flows?: number): void;
}

function scenarioRecord(kernel: Kernel, environment: Environment, months: number): number {
  const { prepayment, index, discount } = environment;
  const { incentive } = prepayment;
  const table = new Float64Array(months * Month.Size);
  for (let k = 0, at = 0; k < months; k++, at += Month.Size) {
    table[at + Month.Seasonal] = prepayment.monthly[k];
    table[at + Month.IndexRow] = index.rows + k * index.stride;
    table[at + Month.IndexScale] = index.scale[k];
    table[at + Month.IndexShift] = index.shift[k];
    if (discount) {
      table[at + Month.DiscountRow] = discount.rows + (k + 1) * ROW;
      table[at + Month.DiscountScale] = discount.scales[k];
    }
    if (incentive) {
      const { rows, stride, scale, shift } = environment[incentive.signal];
      const step = Math.max(0, k + 1 - incentive.lag);
      table[at + Month.RateRow] = rows + step * stride;
      table[at + Month.RateSlope] = incentive.slope * scale[step];
      table[at + Month.RateShift] = incentive.shift + incentive.slope * shift[step];
    }
  }
  return kernel.record({
    [Scenario.Annual]: Number(prepayment.annual),
    [Scenario.Level]: prepayment.level,
    [Scenario.Swing]: prepayment.swing,
    [Scenario.PerWac]: incentive?.perWac ?? 0,
    [Scenario.RampMonths]: prepayment.rampMonths,
    [Scenario.Floor]: prepayment.floor,
    [Scenario.Burnout]: prepayment.burnout,
    [Scenario.Months]: kernel.doubles(table),
  });
}

export function compileMonths(kernel: Kernel, waterfall: Waterfall, valued?: Valued): Months {
  const rows = kernel.rows(waterfall.rowCount);
  const live = kernel.bytes(waterfall.rowCount);
  const pool = compilePool(kernel, waterfall.lines);
  const held = valued?.instruments ?? [];
  const deal = kernel.record({
    [Deal.Lines]: pool.lines,
    [Deal.LineCount]: waterfall.lines.length,
    [Deal.Work]: pool.work,
    [Deal.Rows]: rows,
    [Deal.Live]: live,
    [Deal.Codes]: kernel.integers(waterfall.codes),
    [Deal.Weights]: kernel.doubles(waterfall.weights),
    [Deal.StepCount]: waterfall.codes.length / 4,
    [Deal.Schedules]: kernel.doubles(waterfall.schedules),
    [Deal.ScheduleCount]: waterfall.schedules.length / waterfall.months,
    [Deal.Holdings]: kernel.integers(
      held.flatMap(({ interest, opening, closing, notional }) =>
        notional ? [interest, ZERO, ZERO] : [interest, opening, closing],
      ),
    ),
    [Deal.Coupons]: kernel.doubles(held.map(({ coupon }) => coupon)),
    [Deal.HoldingCount]: held.length,
    [Deal.Spreads]: kernel.doubles(valued?.spreads ?? []),
    [Deal.PathWeights]: valued?.weights ?? 0,
  });
  return {
    pool,
    rows,
    prepare: (environment) => scenarioRecord(kernel, environment, waterfall.months),
    reset() {
      pool.reset();
      kernel.u8.fill(1, live + 1, live + waterfall.rowCount);
      for (const { closing, face } of waterfall.instruments) kernel.fill(rows + closing * ROW, face);
    },
    run: (scenario, from, to, values = 0, flows = 0) => kernel.run.months(deal, scenario, from, to, values, flows),
  };
}
