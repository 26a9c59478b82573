// A prepayment model over a step of several months. The model's own formula knows nothing of it.

import { add, div, mul, mulAdd, sub } from '../../lanes/arithmetic.ts';
import type { State } from '../../lanes/memory.ts';
import type { Reader } from '../../lanes/records.ts';
import type { Lanes } from '../../lanes/trace.ts';
import { mean } from '../../numerics/arrays.ts';
import type { Moment } from './outlook.ts';
import {
  type Incentive,
  incentiveOf,
  type Loans,
  type PrepaymentModel,
  type PrepaymentSpec,
} from './prepayment/model.ts';
import { monthsIn, overSpan, type Span, stretched } from './steps.ts';

interface CoarseInputs {
  model: PrepaymentModel;
  now: Reader<Moment>;
  state(start: () => number): State;
}

/** The same loans over a step of several months. The S-curve is averaged over the noise that the step leaves out. */
function spanning(
  loans: Loans<PrepaymentSpec>,
  inputs: CoarseInputs,
  span: Span,
  lastRate: Lanes,
): Loans<PrepaymentSpec> {
  const { model, now, state } = inputs;
  let incentive: Lanes | undefined;
  const spanned: Loans<PrepaymentSpec> = {
    ...loans,
    common: (formula) => formula(spanned),
    monthly: (of) =>
      now.number((moment) =>
        mean(
          monthsIn(moment).map((k) =>
            of(moment.outlook.prepayment, { month: k + 1, calendar: (moment.calendar + k - moment.k + 12) % 12 }),
          ),
        ),
      ),
    state: (start) =>
      stretched(
        loans.state(start),
        state(() => 0),
        span,
      ),
    left: div(loans.left, mulAdd(lastRate, span.before, 1)),
    incentive() {
      const own = model.incentive as Incentive<PrepaymentSpec>;
      const blur = now.number(
        ({ outlook: { blur: of, prepayment }, month }) =>
          own.slope(prepayment) * (of?.(own.rate, month - own.lag(prepayment)) ?? 0),
      );
      const curve = (x: Lanes): Lanes => mul(add(own.curve(sub(x, blur)), own.curve(add(x, blur))), 0.5);
      incentive ??= incentiveOf({ ...own, curve, shortcut: undefined }, loans);
      return incentive;
    },
  };
  return spanned;
}

/** The share that prepays over the whole step. */
export function prepaidOver(span: Span, loans: Loans<PrepaymentSpec>, inputs: CoarseInputs): Lanes {
  const last = inputs.state(() => 0);
  last.value = inputs.model.smm(spanning(loans, inputs, span, last.value));
  return overSpan(last.value, span);
}
