// The rates that a path can be asked for.
import type { Curve } from '../curve.ts';

/** Mixes of continuous zero rates. `blend` is the one that mortgage rates follow. */
const ZERO_RATES = {
  oneYear: [{ months: 12, weight: 1 }],
  tenYear: [{ months: 120, weight: 1 }],
  blend: [
    { months: 24, weight: 0.25 },
    { months: 120, weight: 0.75 },
  ],
};

/** `index` is the one-month simple rate. */
export type SignalName = 'index' | keyof typeof ZERO_RATES;
export const SIGNAL_NAMES = ['index', ...Object.keys(ZERO_RATES)] as SignalName[];
export type BySignal<T> = Partial<Record<SignalName, T>>;

/** At step k the rate is scale[k] × the kernel's row + shift[k]. */
export interface Signal {
  scale: Float64Array;
  shift: Float64Array;
}

export function bySignal<T>(names: SignalName[], make: (name: SignalName) => T): BySignal<T> {
  return Object.fromEntries(names.map((name) => [name, make(name)]));
}

/** The rate, given the log price of the bond of each number of months. */
export function signalOf(name: SignalName, logBond: (months: number) => number): number {
  if (name === 'index') return 12 * Math.expm1(-logBond(1));
  let rate = 0;
  for (const { months, weight } of ZERO_RATES[name]) rate -= (weight * 12 * logBond(months)) / months;
  return rate;
}

/** The rate at a step, if rates follow their forwards. */
export function forwardSignal(curve: Curve, name: SignalName, step: number): number {
  return signalOf(name, (months) => curve((step + months) / 12) - curve(step / 12));
}
