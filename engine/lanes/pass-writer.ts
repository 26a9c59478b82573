// The instructions that the parts of a pass are written with, and the locals that they share.

import type { Passes } from './passes.ts';
import { LANES, NUMBER_BYTES, type Operation, type Precision } from './trace.ts';
import { OP, pushSigned, pushUnsigned, VECTOR_OP } from './wasm.ts';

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

export class PassWriter {
  readonly code: number[];
  readonly frame: Frame;
  /** The bytes in a number, and in a row. */
  readonly size: number;
  readonly row: number;
  /** The local that holds the place in the row, for a pass that is a loop. */
  readonly place: number | undefined;
  /** The locals of what is the same in every lane, of addresses, and of sums over the row. */
  readonly shared = new Map<Operation, number>();
  readonly bases = new Map<Operation, number>();
  readonly sums = new Map<Operation, number>();
  /** Vector locals in use. */
  vectors = 0;

  constructor(code: number[], frame: Frame, looped: boolean) {
    this.code = code;
    this.frame = frame;
    this.size = NUMBER_BYTES[frame.precision];
    this.row = LANES * this.size;
    this.place = looped ? frame.variables + AT : undefined;
  }

  get(local: number): void {
    instruction(this.code, OP.get, local);
  }

  whole(value: number): void {
    instruction(this.code, OP.whole, value);
  }

  vector(name: string, memoryOffset?: number): void {
    const forms = VECTOR_OP[name];
    instruction(this.code, OP.vector, forms[this.size === 4 ? 0 : forms.length - 1]);
    if (memoryOffset !== undefined) instruction(this.code, 0, memoryOffset);
  }

  /** Takes the value on the stack into a local, by default a new vector one. */
  keep(local = this.frame.variables + WHOLE_LOCALS + this.vectors++): number {
    instruction(this.code, OP.set, local);
    return local;
  }

  keepBase(address: Operation): void {
    emitWhole(this.code, address);
    this.bases.set(address, this.keep(this.frame.variables + FIRST_BASE + this.bases.size));
  }

  /** On its inputs, which are on the stack. */
  arithmetic({ name, constant }: Operation): void {
    if (SHIFTS.test(name)) this.whole(constant);
    this.vector(name);
  }
}
