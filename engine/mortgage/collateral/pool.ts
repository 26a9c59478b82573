import { Line } from '../../kernel/layout.ts';
import { type Kernel, ROW } from '../../lanes/kernel.ts';
import { range, tabulate } from '../../numerics/arrays.ts';
import type { CollateralLine } from '../deal.ts';

/** The collateral in the kernel. */
export interface Pool {
  /** Addresses, as layout.ts describes them. */
  lines: number;
  work: number;
  /** The row that a model's swing multiplies. Static tables put a speed in each lane. */
  driver: number;
  reset(): void;
  /** Has a line's incentive added, each month, to a pair of rows. */
  follow(line: number, target: (month: number) => [rows: number, first: number, second: number]): void;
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

export function compilePool(kernel: Kernel, collateral: CollateralLine[]): Pool {
  const [balances, work] = [kernel.rows(collateral.length), kernel.rows(7)];
  const kept = collateral.map(keptShares);
  const lines = kernel.doubles(
    collateral.flatMap((line, i) =>
      Object.values({
        [Line.Balance]: balances + i * ROW,
        [Line.Months]: line.wamMonths,
        [Line.Age]: line.ageMonths,
        [Line.Wac]: line.wacPct / 100,
        [Line.Coupon]: line.netCouponPct / 1200,
        [Line.FactorPerUnit]: (line.factor ?? 1) / line.balance,
        [Line.Kept]: kernel.doubles(kept[i]),
        [Line.Followed]: 0,
      }),
    ),
  );
  return {
    lines,
    work,
    driver: work + 3 * ROW,
    reset() {
      for (const [i, line] of collateral.entries()) kernel.fill(balances + i * ROW, line.balance);
    },
    follow(line, target) {
      const table = kernel.doubles(range(collateral[line].wamMonths).flatMap((k) => target(k + 1)));
      kernel.f64[lines / 8 + line * Line.Size + Line.Followed] = table;
    },
    scheduled: (month, lane) =>
      kept.reduce(
        (total, shares, i) => total + kernel.f64[(balances + i * ROW) / 8 + lane] * (1 - (shares[month - 1] ?? 1)),
        0,
      ),
  };
}
