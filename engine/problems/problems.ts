// The test problems of the papers, each with one output.
import { ROW, type RowStep, rowProgram } from '../lanes/kernel.ts';
import { dot, range, sum, tabulate } from '../numerics/arrays.ts';
import { normalCdf } from '../numerics/distributions.ts';
import type { Inputs, Integrand, IntegrandPlan, Subject } from '../sampling/integrand.ts';
import { compileRecursion, observeBackward, ornsteinUhlenbeck, type Process } from '../sampling/paths/process.ts';

interface Problem {
  label: string;
  process: Process;
  exact?(): number;
  /** Writes the payoff to the row `out`, given the process's rows from step 0. */
  compile(inputs: Inputs, states: number, out: number): () => void;
}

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
    compile({ kernel }, states, out) {
      const [sums, discounts, amounts] = [kernel.rows(months + 1), kernel.rows(months), kernel.doubles(cash)];
      const add = rowProgram(
        kernel,
        range(months).map((k): RowStep => [sums + (k + 1) * ROW, [sums + k * ROW, 1], [states + k * ROW, 1]]),
      );
      return () => {
        add();
        kernel.run.exponentials(sums + ROW, months, -1 / 12, discounts);
        kernel.run.multiply(amounts, 1, months, discounts, 0, out);
      };
    },
  };
}

/** The thesis's section 2.4, after Caflisch, Morokoff and Owen. */
function textbookPool(label: string, k1: number, k2: number, k3: number, k4: number): Problem {
  const [months, first, variance] = [360, 0.007, 0.0004];
  return {
    label,
    process: ornsteinUhlenbeck(months, 1 / 12, 0, Math.sqrt(12 * variance)),
    compile({ kernel }, states, out) {
      const levels = kernel.doubles(tabulate(months + 1, (k) => first * Math.exp((-k * variance) / 2)));
      const annuities = kernel.doubles(
        tabulate(months + 1, (k) => ((1 - (1 + first) ** (k - months - 1)) * (1 + first)) / first),
      );
      const [growth, work] = [kernel.rows(months + 1), kernel.rows(2)];
      return () => {
        kernel.run.exponentials(states, months + 1, 1, growth);
        kernel.run.textbookPool(growth, levels, annuities, months, k1, k2, k3, k4, work, out);
      };
    },
  };
}

/** A one-year call at the money on 48 fixings. The source gives no parameters, so these are ours. */
function asianOption(average: 'geometric' | 'arithmetic'): Problem {
  const [periods, spot, rate, sigma] = [48, 100, 0.05, 0.2];
  const drift = (rate - sigma ** 2 / 2) / periods;
  const logMean = (drift * (periods + 1)) / 2;
  const spread = (sigma * Math.sqrt(((periods + 1) * (2 * periods + 1)) / 6)) / periods;
  const closedForm = (): number =>
    spot *
    Math.exp(-rate) *
    (Math.exp(logMean + spread ** 2 / 2) * normalCdf(logMean / spread + spread) - normalCdf(logMean / spread));
  const geometric = average === 'geometric';
  return {
    label: `A call on the ${average} average of 48 prices`,
    process: ornsteinUhlenbeck(periods, 1 / periods, 0, sigma),
    exact: geometric ? closedForm : undefined,
    compile({ kernel }, states, out) {
      const weights = kernel.doubles(tabulate(periods, (k) => (geometric ? 1 : Math.exp(drift * (k + 1))) / periods));
      const growth = kernel.rows(periods);
      return () => {
        if (!geometric) kernel.run.exponentials(states + ROW, periods, 1, growth);
        kernel.run.multiply(weights, 1, periods, geometric ? states + ROW : growth, 0, out);
        const row = kernel.view(out);
        for (const [lane, mean] of row.entries())
          row[lane] = spot * Math.exp(-rate) * Math.max(0, (geometric ? Math.exp(logMean + mean) : mean) - 1);
      };
    },
  };
}

export const PROBLEMS: Record<string, Problem> = {
  'vasicek-bond': vasicekBond(),
  'mbs-nearly-linear': textbookPool('A nearly linear mortgage pool (the thesis)', 0.01, -0.005, 10, 0.5),
  'mbs-nonlinear': textbookPool('A nonlinear mortgage pool (the thesis)', 0.04, 0.0222, -1500, 7),
  'asian-option': asianOption('geometric'),
  'asian-option-arithmetic': asianOption('arithmetic'),
};

interface ProblemPlan extends IntegrandPlan {
  name: string;
}

export function problemSubject(name: string): Subject {
  const { process, exact } = PROBLEMS[name];
  const integrand: ProblemPlan = { kind: 'problem', name, process, outputs: 1, totals: 0, cost: 45 * process.steps };
  return { integrand, instruments: [{ name, face: 100, accrued: 0 }], lead: 0, exact: exact && [exact()] };
}

export function compileProblem(inputs: Inputs, { name, process }: ProblemPlan): Integrand {
  const { kernel, innovations } = inputs;
  const [states, values] = [kernel.rows(process.steps + 1), kernel.rows(1)];
  return {
    values,
    paths: compileRecursion(kernel, process, innovations, [states]),
    payoffs: PROBLEMS[name].compile(inputs, states, values),
  };
}
