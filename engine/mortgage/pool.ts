import { type Kernel, ROW } from '../kernel/kernel.ts';
import { tabulate } from '../numerics/arrays.ts';
import type { Signal, SignalName } from '../rates/model.ts';
import type { CollateralLine } from './deal.ts';
import { incentiveShift, monthScale, type PrepaymentPlan } from './prepayment/model.ts';

/** A rate on every path: step k's row is at rows + k × stride. */
export interface SignalRows extends Signal {
  rows: number;
  stride: number;
}

/** What a month's cash flows depend on. */
export interface Environment extends Record<SignalName, SignalRows> {
  prepayment: PrepaymentPlan;
}

export interface Pool {
  /** The row that a model's swing multiplies. Static tables put a speed in each lane. */
  driver: number;
  /** Called as each line's incentive for the month appears in `driver`. */
  onIncentive?: (line: number, month: number) => void;
  reset(): void;
  advance(month: number, environment: Environment): void;
  /** The scheduled principal of the month that comes next. */
  scheduled(month: number, lane: number): number;
}

/** The share of the balance that the level payment leaves, by month. */
function keptShares({ wacPct, wamMonths }: CollateralLine): Float64Array {
  const rate = wacPct / 1200;
  const growth = Math.log1p(rate);
  return tabulate(wamMonths, (k) => {
    const left = wamMonths - k;
    return left === 1 ? 0 : 1 - (rate > 1e-15 ? rate / Math.expm1(left * growth) : 1 / left);
  });
}

/** Each month it writes three rows at `totals`: the closing balance, the opening balance and the net interest. */
export function compilePool(kernel: Kernel, lines: CollateralLine[], totals: number): Pool {
  const balances = kernel.rows(lines.length);
  const [zeros, driver, work, surviving] = [kernel.rows(3), kernel.rows(1), kernel.rows(1), kernel.rows(1)];
  const kept = lines.map(keptShares);
  const { refinancing, survival, amortise } = kernel.run;
  const pool: Pool = {
    driver,
    reset() {
      for (const [i, line] of lines.entries()) kernel.view(balances + i * ROW).fill(line.balance);
    },
    advance(month, environment) {
      const plan = environment.prepayment;
      const { incentive } = plan;
      for (let i = 0, sofar = zeros; i < lines.length; i++) {
        const line = lines[i];
        if (month > line.wamMonths) continue;
        if (incentive) {
          const { rows, stride, scale, shift } = environment[incentive.signal];
          const step = Math.max(0, month - incentive.lag);
          refinancing(
            rows + step * stride,
            incentiveShift(incentive, line) + incentive.slope * shift[step],
            incentive.slope * scale[step],
            driver,
          );
          pool.onIncentive?.(i, month);
        }
        const size = monthScale(plan, line, month);
        const balance = balances + i * ROW;
        const burnout = (plan.burnout * (line.factor ?? 1)) / line.balance;
        survival(
          driver,
          plan.level * size,
          plan.swing * size,
          balance,
          plan.floor,
          burnout,
          Number(plan.annual),
          work,
          surviving,
        );
        amortise(balance, surviving, kept[i][month - 1], line.netCouponPct / 1200, sofar, totals);
        sofar = totals;
      }
    },
    scheduled: (month, lane) =>
      kept.reduce(
        (total, shares, i) => total + kernel.f64[(balances + i * ROW) / 8 + lane] * (1 - (shares[month - 1] ?? 1)),
        0,
      ),
  };
  return pool;
}
