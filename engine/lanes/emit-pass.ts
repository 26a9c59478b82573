// One pass as WebAssembly: what is the same in every lane is computed first, and the rest in a loop over the row.
import type { Pass, Passes } from './passes.ts';
import { LANES, NUMBER_BYTES, type Operation, type Precision } from './trace.ts';
import { type Body, OP, pushSigned, pushUnsigned, VECTOR_OP } from './wasm.ts';

/** What the passes of a routine share. */
export interface Frame extends Pick<Passes, 'handed' | 'rows'> {
  precision: Precision;
  variables: number;
  /** A pass of up to so many operations is written out for each vector, with no loop. */
  unrolled: number;
  /** They follow the frame's rows in memory. V8 loads one faster than it builds it. */
  literals: Map<Operation, number>;
}

/** Whole locals after the variables: the place in the row, a flag for `whenAnywhere`, and the addresses in use. */
const [AT, FLAG, FIRST_BASE] = [0, 1, 2];
export const WHOLE_LOCALS = 64;
const SHIFTS = /^(bits|words)(Left|Right)/;
const UPPER_HALF = [8, 9, 10, 11, 12, 13, 14, 15, 8, 9, 10, 11, 12, 13, 14, 15];

export function flagLocal({ variables }: Frame): number {
  return variables + FLAG;
}

export function instruction(code: number[], op: number, argument: number): void {
  code.push(op);
  (op === OP.whole ? pushSigned : pushUnsigned)(code, argument);
}

export function emitWhole(code: number[], { name, inputs, constant }: Operation): void {
  for (const input of inputs) emitWhole(code, input);
  if (name === 'variable') instruction(code, OP.get, constant);
  else if (name === 'whole' || name === 'further') instruction(code, OP.whole, constant);
  else if (name === 'wholeEntry') {
    code.push(OP.loadWhole, 0);
    pushUnsigned(code, constant);
  }
  if (name === 'further' || name === 'plus' || name === 'times') code.push(name === 'times' ? OP.times : OP.plus);
}

export function emitPass(body: Body, { operations }: Pass, frame: Frame): void {
  const { code } = body;
  const { variables, handed, literals } = frame;
  const size = NUMBER_BYTES[frame.precision];
  const row = LANES * size;
  const [shared, bases] = [new Map<Operation, number>(), new Map<Operation, number>()];
  const looped = operations.length > frame.unrolled;
  const turns = looped ? 1 : row / 16;
  let vectors = 0;

  const get = (local: number): void => instruction(code, OP.get, local);
  function vector(name: string, memoryOffset?: number): void {
    instruction(code, OP.vector, VECTOR_OP[name][size === 4 ? 0 : VECTOR_OP[name].length - 1]);
    if (memoryOffset !== undefined) instruction(code, 0, memoryOffset);
  }
  function keep(local = variables + WHOLE_LOCALS + vectors++): number {
    instruction(code, OP.set, local);
    return local;
  }
  function arithmetic({ name, constant }: Operation): void {
    if (SHIFTS.test(name)) instruction(code, OP.whole, constant);
    vector(name);
  }

  function hoist(operation: Operation): number {
    const known = shared.get(operation);
    if (known !== undefined) return known;
    const { name, inputs, constant } = operation;
    if (name === 'literal') {
      if (!literals.has(operation)) literals.set(operation, literals.size);
      get(0);
      vector('entry', frame.rows * row + size * (literals.get(operation) as number));
    } else if (name === 'entry' || name === 'wordEntry' || name === 'word') {
      emitWhole(code, inputs[0]);
      vector(name, name === 'word' ? undefined : constant);
    } else {
      inputs.map(hoist).forEach(get);
      arithmetic(operation);
    }
    shared.set(operation, keep());
    return shared.get(operation) as number;
  }

  const sums = new Map<Operation, number>();
  for (const operation of operations) {
    const { name, inputs } = operation;
    const addressed = ['load', 'loadWords', 'store', 'total', 'gather'].includes(name);
    if (addressed && !bases.has(inputs[0])) {
      emitWhole(code, inputs[0]);
      bases.set(inputs[0], keep(variables + FIRST_BASE + bases.size));
    }
    for (const input of inputs.slice(Number(addressed))) if (!input.varies) hoist(input);
    if (name === 'total' || name === 'anywhere') {
      instruction(code, OP.whole, 0);
      vector('word');
      sums.set(operation, keep());
    }
  }

  function emitTurn(bytes: number): void {
    const own = new Map<Operation, number>();
    function address(base: number, halved = false): void {
      get(base);
      if (!looped) return;
      get(variables + AT);
      if (halved) code.push(OP.whole, 1, OP.right);
      code.push(OP.plus);
    }
    function push(input: Operation): void {
      const local = own.get(input) ?? shared.get(input);
      if (local !== undefined) get(local);
      else {
        address(0);
        vector('load', (handed.get(input) as number) * row + bytes);
      }
    }
    function emitGather({ inputs: [table, rounded], constant }: Operation): void {
      for (let lane = 0, sofar = 0; lane < 16 / size; lane++) {
        push(rounded);
        vector('wordAt');
        code.push((lane * size) / 4);
        instruction(code, OP.whole, 0xffff);
        code.push(OP.and, OP.whole, size, OP.times);
        get(bases.get(table) as number);
        code.push(OP.plus);
        if (lane) get(sofar);
        vector(lane ? 'loadLane' : 'loadFirst', constant);
        if (lane) code.push(lane);
        if (lane < 16 / size - 1) sofar = keep();
      }
    }
    for (const operation of operations) {
      const { name, inputs, constant } = operation;
      const sum = sums.get(operation);
      if (sum !== undefined) {
        get(sum);
        push(inputs[inputs.length - 1]);
        vector(name === 'total' ? 'add' : 'or');
        keep(sum);
        continue;
      }
      if (name === 'load' || name === 'loadWords' || name === 'store') {
        const halved = name === 'loadWords' && size === 8;
        address(bases.get(inputs[0]) as number, halved);
        if (name === 'store') push(inputs[1]);
        vector(name, constant + (halved ? bytes / 2 : bytes));
        if (name === 'store') continue;
      } else if (name === 'gather') emitGather(operation);
      else {
        inputs.forEach(push);
        arithmetic(operation);
      }
      own.set(operation, keep());
      if (!handed.has(operation)) continue;
      address(0);
      push(operation);
      vector('store', (handed.get(operation) as number) * row + bytes);
    }
  }

  function emitTotal({ inputs: [base], constant }: Operation, sum: number): void {
    if (size === 4) {
      [sum, sum].forEach(get);
      vector('shuffle');
      code.push(...UPPER_HALF);
      vector('widen');
      get(sum);
      vector('widen');
      vector('addDoubles');
      keep(sum);
    }
    [base, base].map((each) => bases.get(each) as number).forEach(get);
    code.push(OP.loadDouble);
    instruction(code, 0, constant);
    for (const lane of [0, 1]) {
      get(sum);
      vector('doubleAt');
      code.push(lane, OP.addDoubles);
    }
    code.push(OP.storeDouble);
    instruction(code, 0, constant);
  }

  if (looped) {
    instruction(code, OP.whole, 0);
    keep(variables + AT);
    code.push(OP.loop, OP.void);
  }
  for (let turn = 0, first = vectors; turn < turns; turn++) {
    vectors = first;
    emitTurn(16 * turn);
  }
  if (looped) {
    get(variables + AT);
    instruction(code, OP.whole, 16);
    code.push(OP.plus);
    instruction(code, OP.tee, variables + AT);
    instruction(code, OP.whole, row);
    code.push(OP.less, OP.branchIf, 0, OP.end);
  }
  for (const [operation, sum] of sums) {
    if (operation.name === 'total') emitTotal(operation, sum);
    else {
      get(sum);
      vector('any');
      keep(flagLocal(frame));
    }
  }
  body.vectors = Math.max(body.vectors, vectors);
}
