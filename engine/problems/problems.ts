// The test problems of the papers, each with one output.

import { add, div, mul, mulAdd, sub } from '../lanes/arithmetic.ts';
import { atan, exp } from '../lanes/functions.ts';
import { rowFiller } from '../lanes/linear.ts';
import { store } from '../lanes/memory.ts';
import { recordsOf, statesOf } from '../lanes/records.ts';
import { repeat } from '../lanes/trace.ts';
import { dot, range, sum, tabulate } from '../numerics/arrays.ts';
import type { Inputs, Integrand, IntegrandPlan, Subject } from '../sampling/integrand.ts';
import { advance, observeBackward, ornsteinUhlenbeck, type Process } from '../sampling/paths/process.ts';
import { asianOption, gasSwaption, oilAndGas, threeAssets } from './options.ts';
import type { Problem } from './problem.ts';

/** Morokoff 5.1: a 30-year bond that pays 1 a month and 100 at the end, discounted by a left-endpoint sum. */
function vasicekBond(): Problem {
  const [a, b, sigma, r0, months] = [0.32, 0.07, 0.01, 0.12, 360];
  const process = ornsteinUhlenbeck(months, 1 / 12, a, sigma);
  let drift = 0;
  const cash = tabulate(months, (k) => {
    drift += (b + (r0 - b) * process.decay[0] ** k) / 12;
    return (k === months - 1 ? 101 : 1) * Math.exp(-drift);
  });
  const variance = (k: number): number => {
    const loadings = observeBackward(
      process,
      tabulate(months, (j) => (j < k ? 1 / 12 : 0)),
    );
    return dot(loadings, loadings);
  };
  return {
    label: 'A coupon bond under Vasicek (Morokoff)',
    process,
    exact: () => sum(cash.map((amount, k) => amount * Math.exp(variance(k) / 2))),
    tables: [cash],
    step(x, [amount], state) {
      const [integral, value] = [state(), state()];
      value.value = mulAdd(amount, exp(integral.value), value.value);
      integral.value = mulAdd(x, -1 / 12, integral.value);
      return value.value;
    },
  };
}

/** The thesis's section 2.4, after Caflisch, Morokoff and Owen. */
function textbookPool(label: string, k1: number, k2: number, k3: number, k4: number): Problem {
  const [months, first, variance] = [360, 0.007, 0.0004];
  return {
    label,
    process: ornsteinUhlenbeck(months, 1 / 12, 0, Math.sqrt(12 * variance)),
    tables: [
      tabulate(months, (k) => first * Math.exp((-(k + 1) * variance) / 2)),
      tabulate(months, (k) => ((1 - (1 + first) ** (k - months)) * (1 + first)) / first),
    ],
    step(x, [level, annuity], state) {
      const [left, lastRate, value] = [state(1), state(first), state()];
      const held = div(left.value, add(1, lastRate.value));
      const rate = mul(level, exp(x));
      const prepaid = mulAdd(k2, atan(mulAdd(k3, rate, k4)), k1);
      value.value = mulAdd(held, mulAdd(prepaid, annuity, sub(1, prepaid)), value.value);
      left.value = mul(held, sub(1, prepaid));
      lastRate.value = rate;
      return value.value;
    },
  };
}

export const PROBLEMS: Record<string, Problem> = {
  'vasicek-bond': vasicekBond(),
  'mbs-nearly-linear': textbookPool('A nearly linear mortgage pool (the thesis)', 0.01, -0.005, 10, 0.5),
  'mbs-nonlinear': textbookPool('A nonlinear mortgage pool (the thesis)', 0.04, 0.0222, -1500, 7),
  'asian-option': asianOption('geometric', 48),
  'asian-option-arithmetic': asianOption('arithmetic', 48),
  'asian-option-4': asianOption('geometric', 4),
  'asian-option-52': asianOption('geometric', 52),
  'three-asset-option': threeAssets,
  'basket-option': oilAndGas,
  'gas-swaption': gasSwaption,
};

interface ProblemPlan extends IntegrandPlan {
  name: string;
}

export function problemSubject(name: string): Subject {
  const { process, exact } = PROBLEMS[name];
  const integrand: ProblemPlan = { kind: 'problem', name, process, outputs: 1, totals: 0, cost: 45 * process.steps };
  return {
    integrand,
    compile: compileProblem,
    instruments: [{ name, face: 100, accrued: 0 }],
    lead: 0,
    exact: exact && [exact()],
  };
}

export function compileProblem({ kernel, innovations }: Inputs, { name, process }: ProblemPlan): Integrand {
  const { tables, step } = PROBLEMS[name];
  const [numbers, steps, states] = [recordsOf<Process>(), recordsOf<number>(), statesOf<void>()];
  const run = kernel.routine((given, table, rows, shocks, out) =>
    repeat(process.steps, (k) => {
      const [state, now] = [states.at(rows), steps.at(table, k)];
      const [x] = advance(1, numbers.at(given).number, state, shocks, k);
      const read = tables.map((column) => now.number((i) => column[i]));
      store(
        out,
        step(x, read, (start = 0) => state(() => start)),
      );
    }),
  );
  const [given, table] = [numbers.write(kernel, [process]), steps.write(kernel, range(process.steps))];
  const [rows, values] = [kernel.rows(states.count()), kernel.rows(1)];
  return {
    values,
    paths: rowFiller(kernel, states.starts([undefined]), rows),
    payoffs: () => run(given, table, rows, innovations, values),
  };
}
