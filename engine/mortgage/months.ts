import { type Kernel, ROW } from '../kernel/kernel.ts';
import { compilePool, type Environment, type Pool } from './pool.ts';
import { POOL, type Waterfall } from './waterfall.ts';

/** A deal in the kernel, stepped a month at a time on a batch of paths. Static tables and simulations share it. */
export interface Months {
  pool: Pool;
  rows: number;
  live: number;
  reset(): void;
  advance(month: number, environment: Environment): void;
}

export function compileMonths(kernel: Kernel, waterfall: Waterfall): Months {
  const rows = kernel.rows(waterfall.rowCount);
  const live = kernel.bytes(waterfall.rowCount);
  const pool = compilePool(kernel, waterfall.lines, rows + POOL.closing * ROW);
  const [codes, weights] = [kernel.integers(waterfall.codes), kernel.doubles(waterfall.weights)];
  const schedules = kernel.doubles(waterfall.schedules);
  const scheduleBytes = (8 * waterfall.schedules.length) / waterfall.months;
  const steps = waterfall.codes.length / 4;
  const run = kernel.run.waterfall;
  return {
    pool,
    rows,
    live,
    reset() {
      pool.reset();
      kernel.u8.fill(1, live + 1, live + waterfall.rowCount);
      for (const { closing, face } of waterfall.instruments) kernel.view(rows + closing * ROW).fill(face);
    },
    advance(month, environment) {
      pool.advance(month, environment);
      const { index } = environment;
      const step = month - 1;
      run(
        codes,
        weights,
        steps,
        rows,
        live,
        schedules + step * scheduleBytes,
        index.rows + step * index.stride,
        index.scale[step],
        index.shift[step],
      );
    },
  };
}
