// A formula names what it needs of an item, and gets it from a record in memory. So numbers stay out of the code.

import type { Kernel } from './kernel.ts';
import { entry, offset, rowAt, type State, stateAt, wholeEntry } from './memory.ts';
import { deferred, type Lanes, rowBytes, type Whole } from './trace.ts';

export interface Reader<Item> {
  number(of: (item: Item) => number): Lanes;
  whole(of: (item: Item) => number): Whole;
}

export interface Records<Item> {
  /** While tracing: a record of the table at `base`. */
  at(base: Whole, index?: Whole): Reader<Item>;
  /** After tracing: writes a record for each item, and gives the table's address. It may reuse a table that has room. */
  write(kernel: Kernel, items: Item[], table?: number): number;
  /** After tracing: the bytes in a record. */
  size(): number;
}

const FIELD = 8;

export function recordsOf<Item>(): Records<Item> {
  const fields: { of: (item: Item) => number; whole: boolean }[] = [];
  return {
    at(base, index = 0) {
      const start =
        index === 0
          ? base
          : offset(
              base,
              index,
              deferred(() => FIELD * fields.length),
            );
      return {
        number: (of) => entry(offset(start, fields.push({ of, whole: false }) - 1, FIELD)),
        whole: (of) => wholeEntry(offset(start, fields.push({ of, whole: true }) - 1, FIELD)),
      };
    },
    size: () => FIELD * fields.length,
    write(kernel, items, table = kernel.bytes(FIELD * fields.length * items.length)) {
      // An item's fields are written together, so that those that come from one calculation can share it.
      for (let i = 0, at = table; i < items.length; i++) {
        for (let f = 0; f < fields.length; f++, at += FIELD) {
          const value = fields[f].of(items[i]);
          if (fields[f].whole) kernel.u32[at / 4] = value;
          else kernel.numbers[at / kernel.size] = value;
        }
      }
      return table;
    },
  };
}

/** A state, and its place among its item's rows. */
export interface Slot extends State {
  index: number;
}

/** With a `length`, it adds so many rows, each with its own start, and the state is the one that `turn` picks. */
export type AddState<Item> = (start?: (item: Item, row: number) => number, length?: number, turn?: Whole) => Slot;

export interface States<Item> {
  /** While tracing: gives a function that adds a state to an item's rows, with its value at the start of a path. */
  at(base: Whole, index?: Whole): AddState<Item>;
  /** After tracing: the rows that each item needs, and all the items' starting values. */
  count(): number;
  starts(items: Item[]): number[];
}

export function statesOf<Item>(): States<Item> {
  const starts: ((item: Item) => number)[] = [];
  return {
    at(base, index = 0) {
      const row = rowBytes();
      const first =
        index === 0
          ? base
          : offset(
              base,
              index,
              deferred(() => row * starts.length),
            );
      return (start = () => 0, length = 1, turn = 0) => {
        const place = starts.push(...Array.from({ length }, (_, row) => (item: Item) => start(item, row))) - length;
        return Object.assign(stateAt(rowAt(turn ? rowAt(first, turn) : first, place)), { index: place });
      };
    },
    count: () => starts.length,
    starts: (items) => items.flatMap((item) => starts.map((start) => start(item))),
  };
}
