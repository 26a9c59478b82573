// The little of WebAssembly's binary format that the emitter needs.

export const OP = {
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  end: 0x0b,
  branch: 0x0c,
  branchIf: 0x0d,
  call: 0x10,
  void: 0x40,
  get: 0x20,
  set: 0x21,
  tee: 0x22,
  loadWhole: 0x28,
  loadDouble: 0x2b,
  storeDouble: 0x39,
  whole: 0x41,
  less: 0x48,
  notLess: 0x4e,
  plus: 0x6a,
  times: 0x6c,
  and: 0x71,
  right: 0x76,
  addDoubles: 0xa0,
  vector: 0xfd,
};

/** SIMD instructions, for singles and then doubles where they differ. The pseudo-minimum is one machine instruction. */
export const VECTOR_OP: Record<string, number[]> = {
  load: [0x00],
  store: [0x0b],
  entry: [0x09, 0x0a],
  wordEntry: [0x09],
  loadWords: [0x00, 0x5d],
  loadFirst: [0x5c, 0x5d],
  loadLane: [0x56, 0x57],
  shuffle: [0x0d],
  word: [0x11],
  wordAt: [0x1b],
  doubleAt: [0x21],
  widen: [0x5f],
  any: [0x53],
  and: [0x4e],
  andNot: [0x4f],
  or: [0x50],
  xor: [0x51],
  select: [0x52],
  below: [0x43, 0x49],
  sqrt: [0xe3, 0xef],
  add: [0xe4, 0xf0],
  sub: [0xe5, 0xf1],
  mul: [0xe6, 0xf2],
  div: [0xe7, 0xf3],
  min: [0xea, 0xf6],
  max: [0xeb, 0xf7],
  addDoubles: [0xf0],
  fromWords: [0xfa, 0xfe],
  addBits: [0xae, 0xce],
  subBits: [0xb1, 0xd1],
  bitsLeft: [0xab, 0xcb],
  bitsRight: [0xac, 0xcc],
  addWords: [0xae],
  wordsLeft: [0xab],
  wordsRight: [0xad],
  wordsRightSigned: [0xac],
};

export function pushUnsigned(bytes: number[], value: number): void {
  let rest = value;
  for (; rest > 0x7f; rest >>>= 7) bytes.push((rest & 0x7f) | 0x80);
  bytes.push(rest);
}

export function pushSigned(bytes: number[], value: number): void {
  let rest = value | 0;
  for (; rest > 63 || rest < -64; rest >>= 7) bytes.push((rest & 0x7f) | 0x80);
  bytes.push(rest & 0x7f);
}

export interface Body {
  code: number[];
  /** Its locals, after the parameters: so many whole numbers, and then so many vectors. */
  wholes: number;
  vectors: number;
}

function unsigned(value: number): number[] {
  const bytes: number[] = [];
  pushUnsigned(bytes, value);
  return bytes;
}

const [WHOLE, VECTOR] = [0x7f, 0x7b];
const sized = (bytes: number[]): number[] => unsigned(bytes.length).concat(bytes);
const listOf = (items: number[][]): number[] => unsigned(items.length).concat(...items);
const section = (id: number, items: number[][]): number[] => [id].concat(sized(listOf(items)));
const text = (name: string): number[] => sized([...name].map((letter) => letter.charCodeAt(0)));

/** A module that imports `kernel.memory` and exports its last function as `run`. All take the same whole numbers. */
export function moduleBytes(parameters: number, bodies: Body[]): Uint8Array<ArrayBuffer> {
  const codeOf = ({ code, wholes, vectors }: Body): number[] =>
    sized([2, ...unsigned(wholes), WHOLE, ...unsigned(vectors), VECTOR].concat(code, OP.end));
  return Uint8Array.from(
    [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
      section(1, [[0x60, ...sized(new Array(parameters).fill(WHOLE)), 0]]),
      section(2, [[...text('kernel'), ...text('memory'), 2, 0, 1]]),
      section(
        3,
        bodies.map(() => [0]),
      ),
      section(7, [[...text('run'), 0, ...unsigned(bodies.length - 1)]]),
      section(10, bodies.map(codeOf)),
    ),
  );
}
