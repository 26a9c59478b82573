// How a formula reaches the kernel's memory. Addresses are in bytes.

import { select } from './arithmetic.ts';
import {
  effect,
  type Lanes,
  NUMBER_BYTES,
  type Operation,
  pure,
  rowBytes,
  temporaryRow,
  traced,
  tracedPrecision,
  tracedWhole,
  type Whole,
  whenAnywhere,
} from './trace.ts';

/** base + index × stride */
export function offset(base: Whole, index: Whole, stride: Whole = 1): Whole {
  const step =
    typeof index === 'number' && typeof stride === 'number'
      ? index * stride
      : stride === 1
        ? index
        : pure('times', [tracedWhole(index), tracedWhole(stride)]);
  if (step === 0) return base;
  if (typeof step !== 'number') return pure('plus', [tracedWhole(base), step]);
  return typeof base === 'number' ? base + step : pure('further', [base], step);
}

export function rowAt(base: Whole, index: Whole): Whole {
  return offset(base, index, rowBytes());
}

/** An address as what must be computed, and a constant that the instruction can hold. */
export function splitAddress(address: Whole): [Operation, number] {
  const whole = tracedWhole(address);
  if (whole.name !== 'further' || whole.constant < 0) return [whole, 0];
  const [base, bytes] = splitAddress(whole.inputs[0] as Whole);
  return [base, bytes + whole.constant];
}

export function load(row: Whole): Lanes {
  const [base, bytes] = splitAddress(row);
  return effect('load', [base], bytes);
}

export function store(row: Whole, value: Lanes): void {
  const [base, bytes] = splitAddress(row);
  effect('store', [base, traced(value)], bytes);
}

/** Adds the sum over lanes to the double at an address. */
export function addToTotal(address: Whole, value: Lanes): void {
  const [base, bytes] = splitAddress(address);
  effect('total', [base, traced(value)], bytes);
}

/** A number of a table, in every lane. Tables must not change while the routine runs. */
export function entry(table: Whole, index: Whole = 0): Lanes {
  const [base, bytes] = splitAddress(offset(table, index, NUMBER_BYTES[tracedPrecision()]));
  return pure('entry', [base], bytes);
}

export function wholeEntry(table: Whole, index: Whole = 0): Whole {
  const [base, bytes] = splitAddress(offset(table, index, 4));
  return pure('wholeEntry', [base], bytes);
}

/** Each lane's own entry of a table. `rounded` is a whole number from 0 to 65,535, plus the precision's rounder. */
export function gather(table: Whole, rounded: Lanes): Lanes {
  const [base, bytes] = splitAddress(table);
  return effect('gather', [base, traced(rounded)], bytes);
}

/** A row that outlasts the month. Reading `value` gives what was last assigned to it. */
export interface State {
  value: Lanes;
}

export function stateAt(row: Whole): State {
  return {
    get value() {
      return load(row);
    },
    set value(next) {
      store(row, next);
    },
  };
}

/** As `select`, but `rare` is computed only for a batch that needs it. */
export function rarely(mask: Lanes, rare: () => Lanes, usual: Lanes): Lanes {
  if (typeof mask === 'number' || !mask.varies) return select(mask, rare(), usual);
  const result = stateAt(offset(...temporaryRow()));
  result.value = usual;
  whenAnywhere(mask, () => {
    result.value = select(mask, rare(), result.value);
  });
  return result.value;
}
