// One pass as WebAssembly: first what is the same in every lane, then the row a vector at a time, and last the sums over it.

import { emitTurn } from './emit-turn.ts';
import { emitWhole, type Frame, flagLocal, instruction, PassWriter } from './pass-writer.ts';
import type { Pass } from './passes.ts';
import type { Operation } from './trace.ts';
import { type Body, OP } from './wasm.ts';

const VECTOR_BYTES = 16;
const ADDRESSED = new Set(['load', 'loadWords', 'store', 'total', 'gather']);
const UPPER_HALF = [8, 9, 10, 11, 12, 13, 14, 15, 8, 9, 10, 11, 12, 13, 14, 15];

/** Computes a value that is the same in every lane, once, and gives its local. */
function hoist(writer: PassWriter, operation: Operation): number {
  const known = writer.shared.get(operation);
  if (known !== undefined) return known;
  const { name, inputs, constant } = operation;
  const { literals, rows } = writer.frame;
  if (name === 'literal') {
    if (!literals.has(operation)) literals.set(operation, literals.size);
    writer.get(0);
    writer.vector('entry', rows * writer.row + writer.size * (literals.get(operation) as number));
  } else if (name === 'entry' || name === 'wordEntry' || name === 'word') {
    emitWhole(writer.code, inputs[0]);
    writer.vector(name, name === 'word' ? undefined : constant);
  } else {
    for (const local of inputs.map((input) => hoist(writer, input))) writer.get(local);
    writer.arithmetic(operation);
  }
  const local = writer.keep();
  writer.shared.set(operation, local);
  return local;
}

/** The addresses, the values that are the same in every lane, and a zero for each sum. */
function emitPrologue(writer: PassWriter, operations: Operation[]): void {
  for (const operation of operations) {
    const { name, inputs } = operation;
    const addressed = ADDRESSED.has(name);
    if (addressed && !writer.bases.has(inputs[0])) writer.keepBase(inputs[0]);
    for (const input of inputs.slice(Number(addressed))) if (!input.varies) hoist(writer, input);
    if (name !== 'total' && name !== 'anywhere') continue;
    writer.whole(0);
    writer.vector('word');
    writer.sums.set(operation, writer.keep());
  }
}

function emitLoop(writer: PassWriter, operations: Operation[], place: number): void {
  const { code } = writer;
  writer.whole(0);
  writer.keep(place);
  code.push(OP.loop, OP.void);
  emitTurn(writer, operations, 0);
  writer.get(place);
  writer.whole(VECTOR_BYTES);
  code.push(OP.plus);
  instruction(code, OP.tee, place);
  writer.whole(writer.row);
  code.push(OP.less, OP.branchIf, 0, OP.end);
}

function emitWrittenOut(writer: PassWriter, operations: Operation[]): void {
  const first = writer.vectors;
  for (let bytes = 0; bytes < writer.row; bytes += VECTOR_BYTES) {
    writer.vectors = first;
    emitTurn(writer, operations, bytes);
  }
}

/** Adds a vector's lanes to a double in memory. */
function emitTotal(writer: PassWriter, { inputs: [address], constant }: Operation, sum: number): void {
  const { code } = writer;
  if (writer.size === 4) {
    for (const local of [sum, sum]) writer.get(local);
    writer.vector('shuffle');
    code.push(...UPPER_HALF);
    writer.vector('widen');
    writer.get(sum);
    writer.vector('widen');
    writer.vector('addDoubles');
    writer.keep(sum);
  }
  const base = writer.bases.get(address) as number;
  for (const local of [base, base]) writer.get(local);
  code.push(OP.loadDouble);
  instruction(code, 0, constant);
  for (const lane of [0, 1]) {
    writer.get(sum);
    writer.vector('doubleAt');
    code.push(lane, OP.addDoubles);
  }
  code.push(OP.storeDouble);
  instruction(code, 0, constant);
}

export function emitPass(body: Body, { operations }: Pass, frame: Frame): void {
  const writer = new PassWriter(body.code, frame, operations.length > frame.unrolled);
  emitPrologue(writer, operations);
  if (writer.place === undefined) emitWrittenOut(writer, operations);
  else emitLoop(writer, operations, writer.place);
  for (const [operation, sum] of writer.sums) {
    if (operation.name === 'total') emitTotal(writer, operation, sum);
    else {
      writer.get(sum);
      writer.vector('any');
      writer.keep(flagLocal(frame));
    }
  }
  body.vectors = Math.max(body.vectors, writer.vectors);
}
