// A pass's operations on one vector of the row.

import type { PassWriter } from './pass-writer.ts';
import type { Operation } from './trace.ts';
import { OP } from './wasm.ts';

interface Turn {
  writer: PassWriter;
  /** Its place in the row, for a pass that is written out. */
  bytes: number;
  /** The locals of the values that it has made. */
  made: Map<Operation, number>;
}

/** A row of words is half as long as one of doubles. */
function pushAddress(writer: PassWriter, base: number, halved = false): void {
  writer.get(base);
  if (writer.place === undefined) return;
  writer.get(writer.place);
  if (halved) writer.code.push(OP.whole, 1, OP.right);
  writer.code.push(OP.plus);
}

/** Where in the frame an earlier pass leaves a value for a later one. */
function handedAt({ writer, bytes }: Turn, value: Operation): number {
  return (writer.frame.handed.get(value) as number) * writer.row + bytes;
}

function push(turn: Turn, value: Operation): void {
  const { writer, made } = turn;
  const local = made.get(value) ?? writer.shared.get(value);
  if (local !== undefined) writer.get(local);
  else {
    pushAddress(writer, 0);
    writer.vector('load', handedAt(turn, value));
  }
}

function emitGather(turn: Turn, { inputs: [table, rounded], constant }: Operation): void {
  const { writer } = turn;
  const { code, size } = writer;
  for (let lane = 0, soFar = 0; lane < 16 / size; lane++) {
    push(turn, rounded);
    writer.vector('wordAt');
    code.push((lane * size) / 4);
    writer.whole(0xffff);
    code.push(OP.and, OP.whole, size, OP.times);
    writer.get(writer.bases.get(table) as number);
    code.push(OP.plus);
    if (lane) writer.get(soFar);
    writer.vector(lane ? 'loadLane' : 'loadFirst', constant);
    if (lane) code.push(lane);
    if (lane < 16 / size - 1) soFar = writer.keep();
  }
}

function emitAccess(turn: Turn, { name, inputs, constant }: Operation): void {
  const { writer, bytes } = turn;
  const halved = name === 'loadWords' && writer.size === 8;
  pushAddress(writer, writer.bases.get(inputs[0]) as number, halved);
  if (name === 'store') push(turn, inputs[1]);
  writer.vector(name, constant + (halved ? bytes / 2 : bytes));
}

function emitValue(turn: Turn, operation: Operation): void {
  const { writer, made } = turn;
  const { name, inputs } = operation;
  if (name === 'load' || name === 'loadWords') emitAccess(turn, operation);
  else if (name === 'gather') emitGather(turn, operation);
  else {
    for (const input of inputs) push(turn, input);
    writer.arithmetic(operation);
  }
  made.set(operation, writer.keep());
  if (!writer.frame.handed.has(operation)) return;
  pushAddress(writer, 0);
  push(turn, operation);
  writer.vector('store', handedAt(turn, operation));
}

export function emitTurn(writer: PassWriter, operations: Operation[], bytes: number): void {
  const turn: Turn = { writer, bytes, made: new Map() };
  for (const operation of operations) {
    const { name, inputs } = operation;
    const sum = writer.sums.get(operation);
    if (sum !== undefined) {
      writer.get(sum);
      push(turn, inputs[inputs.length - 1]);
      writer.vector(name === 'total' ? 'add' : 'or');
      writer.keep(sum);
    } else if (name === 'store') emitAccess(turn, operation);
    else emitValue(turn, operation);
  }
}
