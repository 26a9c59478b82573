// Cash flows with no randomness: up to a batch of scenarios at once, one in each lane.
import { LANES, ROW, withKernel } from '../../lanes/kernel.ts';
import { type Curve, forwardIndex, forwardRate } from '../../market/curve.ts';
import { range, tabulate } from '../../numerics/arrays.ts';
import type { PrepaymentPlan } from '../collateral/prepayment/model.ts';
import { planPrepayment } from '../collateral/prepayment/models.ts';
import { type DealTerms, totalBalance } from '../deal.ts';
import { compileMonths, type SignalRows } from './months.ts';
import type { Waterfall } from './waterfall.ts';

export interface Scenarios {
  prepayment: PrepaymentPlan;
  /** One for each scenario. They stand in the place of the model's incentive, if it has none. */
  speeds: number[];
  /** Rates follow its forwards. */
  curve?: Curve;
  /** A constant index for each scenario, as a decimal, in place of the curve's. */
  indexLevels?: number[];
}

export interface InstrumentFlows {
  /** Index 0 is month 1. Principal is negative while a Z bond accretes, and balances are closing. */
  principal: Float64Array;
  interest: Float64Array;
  balance: Float64Array;
}

export interface Projection {
  instruments: InstrumentFlows[];
  scheduledPrincipal: Float64Array;
}

export type SpeedUnit = 'psa' | 'cpr';

export function atSpeeds(deal: DealTerms, unit: SpeedUnit, speeds: number[]): Scenarios {
  const perUnit = planPrepayment({ type: unit, speed: 1, cprPct: 1 }, deal);
  return { prepayment: { ...perUnit, level: 0, swing: perUnit.level }, speeds };
}

export interface MonthReader {
  read(row: number, scenario: number): number;
  scheduled(scenario: number): number;
}

/** Calls `visit` after each month. The reader's `scheduled` is that of the month to come. */
export function walkMonths(
  waterfall: Waterfall,
  scenarios: Scenarios,
  visit: (month: number, reader: MonthReader) => void,
): void {
  const { prepayment, speeds, indexLevels, curve = () => 0 } = scenarios;
  withKernel((kernel) => {
    const { pool, rows, reset, prepare, run } = compileMonths(kernel, waterfall);
    const levels = kernel.rows(1);
    const signal = (scale: number, shift: (step: number) => number): SignalRows => ({
      rows: levels,
      stride: 0,
      scale: tabulate(waterfall.months + 1, () => scale),
      shift: tabulate(waterfall.months + 1, shift),
    });
    const scenario = prepare({
      prepayment,
      index: signal(1, (step) => (indexLevels ? 0 : forwardIndex(curve, step))),
      tenYear: signal(0, (step) => forwardRate(curve, step / 12, step / 12 + 10)),
    });
    kernel.view(levels).set(indexLevels ?? []);
    kernel.view(pool.driver).set(tabulate(LANES, (lane) => speeds[lane] ?? speeds[0]));
    reset();
    let month = 0;
    const { f64 } = kernel;
    const reader: MonthReader = {
      read: (row, lane) => f64[(rows + row * ROW) / 8 + lane],
      scheduled: (lane) => pool.scheduled(month + 1, lane),
    };
    visit(0, reader);
    while (month < waterfall.months) {
      run(scenario, month, ++month);
      visit(month, reader);
    }
  });
}

export function project(waterfall: Waterfall, scenarios: Scenarios): Projection[] {
  const { speeds, indexLevels } = scenarios;
  if (speeds.length > LANES) {
    const parts = [
      [0, LANES],
      [LANES, speeds.length],
    ];
    return parts.flatMap(([from, to]) =>
      project(waterfall, { ...scenarios, speeds: speeds.slice(from, to), indexLevels: indexLevels?.slice(from, to) }),
    );
  }
  const series = (): Float64Array => new Float64Array(waterfall.months);
  const projections = speeds.map(() => ({
    instruments: waterfall.instruments.map(() => ({ principal: series(), interest: series(), balance: series() })),
    scheduledPrincipal: series(),
  }));
  // Rounding can leave a retired class a sliver of a cent.
  const dust = 1e-13 * totalBalance(waterfall.lines);
  const lanes = range(speeds.length);
  walkMonths(waterfall, scenarios, (month, { read, scheduled }) => {
    for (const lane of lanes) {
      const { instruments, scheduledPrincipal } = projections[lane];
      if (month < waterfall.months) scheduledPrincipal[month] = scheduled(lane);
      for (let i = 0; month > 0 && i < instruments.length; i++) {
        const { interest, coupon, closing, face, notional } = waterfall.instruments[i];
        const flows = instruments[i];
        const balance = read(closing, lane);
        flows.balance[month - 1] = balance > dust ? balance : 0;
        const opening = month > 1 ? flows.balance[month - 2] : face;
        flows.interest[month - 1] = opening > 0 ? coupon * read(interest, lane) : 0;
        flows.principal[month - 1] = notional ? 0 : opening - flows.balance[month - 1];
      }
    }
  });
  return projections;
}
