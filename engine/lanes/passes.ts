// Cuts a trace into passes: short loops over a row's vectors. A processor overlaps the turns of a short loop, but in a long
// one it waits on each vector's chain of dependent steps.
import type { Operation, Step, Trace } from './trace.ts';

export interface Pass {
  operations: Operation[];
}

export type Unit = Pass | { times: Operation; counter: Operation; body: Unit[] } | { guarded: Unit[] };

export interface Passes {
  units: Unit[];
  /** The row of the frame for each value that one pass hands to another. */
  handed: Map<Operation, number>;
  rows: number;
  /** The operations that are left. */
  size: number;
}

const LONGEST_PASS = 30;
const RESULTS = new Set(['store', 'total', 'anywhere']);

/** Leaves out what no result needs, and notes each value's last user. */
function pruned(steps: Step[], lastUser: Map<Operation, Operation>): Step[] {
  const kept: Step[] = [];
  for (const step of steps.toReversed()) {
    if ('body' in step) kept.push({ ...step, body: pruned(step.body, lastUser) });
    else if (RESULTS.has(step.name) || lastUser.has(step)) {
      kept.push(step);
      for (const input of step.inputs) if (input.varies && !lastUser.has(input)) lastUser.set(input, step);
    }
  }
  return kept.reverse();
}

/** Even passes, each ending where the fewest values are in hand. */
function cut(run: Operation[], lastUser: Map<Operation, Operation>): Pass[] {
  let held = 0;
  const inHand = run.map((operation) => {
    for (const input of new Set(operation.inputs)) if (lastUser.get(input) === operation) held--;
    if (lastUser.has(operation)) held++;
    return held;
  });
  const passes: Pass[] = [];
  for (let from = 0, to = 0; from < run.length; from = to) {
    const even = (run.length - from) / Math.ceil((run.length - from) / LONGEST_PASS);
    to = from + Math.round(even);
    if (to < run.length) {
      const last = Math.min(run.length - 1, from + Math.floor(1.3 * even));
      for (let end = from + Math.ceil(0.7 * even); end <= last; end++) if (inHand[end - 1] < inHand[to - 1]) to = end;
    }
    passes.push({ operations: run.slice(from, to) });
  }
  return passes;
}

function unitsOf(steps: Step[], lastUser: Map<Operation, Operation>): Unit[] {
  const units: Unit[] = [];
  let run: Operation[] = [];
  for (const step of steps) {
    if (!('body' in step)) run.push(step);
    else {
      const body = unitsOf(step.body, lastUser);
      units.push(...cut(run, lastUser), 'times' in step ? { ...step, body } : { guarded: body });
      run = [];
    }
  }
  return [...units, ...cut(run, lastUser)];
}

export function passesFor({ steps, temporaries }: Trace): Passes {
  const lastUser = new Map<Operation, Operation>();
  const units = unitsOf(pruned(steps, lastUser), lastUser);
  // Passes are numbered in order. A value made before a loop and read in it must last until the loop ends.
  const [made, needed] = [new Map<Operation, number>(), new Map<Operation, number>()];
  let passes = 0;
  function number(unit: Unit): void {
    const first = passes;
    if ('operations' in unit) {
      for (const operation of unit.operations) {
        made.set(operation, first);
        for (const input of operation.inputs) if (input.varies && made.get(input) !== first) needed.set(input, first);
      }
      passes++;
    } else if ('guarded' in unit) unit.guarded.forEach(number);
    else {
      unit.body.forEach(number);
      for (const [value, last] of needed)
        if ((made.get(value) as number) < first && last >= first) needed.set(value, passes);
    }
  }
  units.forEach(number);
  const busyUntil: number[] = [];
  const handed = new Map<Operation, number>();
  for (const [value, last] of [...needed].sort(([a], [b]) => a.id - b.id)) {
    const free = busyUntil.findIndex((until) => until < (made.get(value) as number));
    const row = free < 0 ? busyUntil.length : free;
    busyUntil[row] = last;
    handed.set(value, temporaries + row);
  }
  return { units, handed, rows: temporaries + busyUntil.length, size: made.size };
}
