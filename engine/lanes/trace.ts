// Running a formula once records its operations. emit.ts turns the record into WebAssembly.

export type Precision = 'single' | 'double';

/** Paths in a batch. A row holds one number for each. */
export const LANES = 32;
export const NUMBER_BYTES: Record<Precision, number> = { single: 4, double: 8 };

export interface Operation {
  id: number;
  name: string;
  inputs: Operation[];
  /** A literal, a shift, an offset from an address, or a variable's place. */
  constant: number;
  /** It differs between lanes or touches a row, so its place in the order matters. */
  varies: boolean;
}

/** A number on every path of a batch. Arithmetic on plain numbers gives plain numbers, so a formula also runs on them. */
export type Lanes = number | (Operation & { kind?: 'lanes' });
/** An address or a count. */
export type Whole = number | (Operation & { kind?: 'whole' });

export type Step =
  Operation | { times: Operation; counter: Operation; body: Step[] } | { anywhere: Operation; body: Step[] };

export interface Trace {
  precision: Precision;
  steps: Step[];
  /** The frame's address, then the parameters, then a counter for each depth of loop. */
  variables: number;
  /** Rows at the start of the frame that the routine keeps for itself. */
  temporaries: number;
}

interface Recording extends Trace {
  count: number;
  free: number;
  /** Operations that can be shared, by block from the outermost in. */
  known: Map<string, Operation>[];
  /** The steps of the blocks around this one. */
  enclosing: Step[][];
  atEnd: (() => void)[];
}

let open: Recording | undefined;

function recording(): Recording {
  if (!open) throw new Error('Lanes exist only while a routine is traced.');
  return open;
}

export function tracedPrecision(): Precision {
  return recording().precision;
}

export function rowBytes(): number {
  return LANES * NUMBER_BYTES[tracedPrecision()];
}

/** An operation that reads or writes a row, and so is never shared. */
export function effect(name: string, inputs: Operation[], constant = 0): Operation {
  const made = { id: recording().count++, name, inputs, constant, varies: true };
  recording().steps.push(made);
  return made;
}

export function pure(name: string, inputs: Operation[], constant = 0): Operation {
  const { known } = recording();
  let key = Object.is(constant, -0) ? `${name} -0` : `${name} ${constant}`;
  for (const input of inputs) key += ` ${input.id}`;
  for (const block of known) if (block.has(key)) return block.get(key) as Operation;
  const varies = inputs.some((input) => input.varies);
  const made = varies ? effect(name, inputs, constant) : { id: recording().count++, name, inputs, constant, varies };
  known[varies ? known.length - 1 : 0].set(key, made);
  return made;
}

export function traced(value: Lanes): Operation {
  return typeof value === 'number' ? pure('literal', [], value) : value;
}

export function tracedWhole(value: Whole): Operation {
  return typeof value === 'number' ? pure('whole', [], value) : value;
}

/** A constant that is known only once the whole routine has been traced, such as the size of a record. */
export function deferred(size: () => number): Whole {
  const made = pure('whole', [], -1 - recording().count);
  recording().atEnd.push(() => {
    made.constant = size();
  });
  return made;
}

function nested<T>(write: () => T): [Step[], T] {
  const now = recording();
  const [outer, body] = [now.steps, []];
  now.enclosing.push(outer);
  now.steps = body;
  now.known.push(new Map());
  const made = write();
  now.known.pop();
  now.enclosing.pop();
  now.steps = outer;
  return [body, made];
}

export function repeat<T>(times: Whole, write: (index: Whole) => T): T {
  const now = recording();
  const counter = pure('variable', [], now.free++);
  now.variables = Math.max(now.variables, now.free);
  const [body, made] = nested(() => write(counter));
  now.steps.push({ times: tracedWhole(times), counter, body });
  now.free--;
  return made;
}

/** Within a loop: steps that run once, before it. They must use nothing that the loop makes. */
export function beforeLoop<T>(write: () => T): T {
  const now = recording();
  const { steps, known, enclosing } = now;
  Object.assign(now, { steps: enclosing.at(-1), known: known.slice(0, -1), enclosing: enclosing.slice(0, -1) });
  const made = write();
  Object.assign(now, { steps, known, enclosing });
  return made;
}

/** Skips the steps unless some lane of `mask` is not zero. They must be harmless on the other lanes. */
export function whenAnywhere(mask: Lanes, write: () => void): void {
  const anywhere = effect('anywhere', [traced(mask)]);
  const [body] = nested(write);
  recording().steps.push({ anywhere, body });
}

/** The frame's address, and the offset of a new row in it. */
export function temporaryRow(): [Whole, number] {
  return [pure('variable', [], 0), rowBytes() * recording().temporaries++];
}

export type Formula = (...parameters: Whole[]) => void;

export function trace(precision: Precision, formula: Formula): Trace {
  const variables = 1 + formula.length;
  const now: Recording = {
    precision,
    steps: [],
    variables,
    temporaries: 0,
    count: 0,
    free: variables,
    known: [new Map()],
    enclosing: [],
    atEnd: [],
  };
  const outer = open;
  open = now;
  try {
    formula(...Array.from({ length: formula.length }, (_, i) => pure('variable', [], i + 1)));
    for (const settle of now.atEnd) settle();
    return now;
  } finally {
    open = outer;
  }
}
