import { compileFormula, type Routine } from './emit.ts';
import { type Formula, LANES, NUMBER_BYTES, type Precision } from './trace.ts';

export type Call = (...wholes: number[]) => void;
export type NumberArray = Float32Array | Float64Array;

const PAGE = 65536;
/** No address in use is zero. */
const HEAP_START = 64;
const SPARES_KEPT = 4;
const LARGEST_SPARE = 32 * 2 ** 20;

const spares: Kernel[] = [];
const routines: Record<Precision, WeakMap<Formula, Routine>> = { single: new WeakMap(), double: new WeakMap() };

/** Memory for routines of one precision. It is handed out in order, and taken back all at once. */
export class Kernel {
  precision: Precision = 'double';
  /** The bytes in a number, and in a row. */
  size = 8;
  row = LANES * 8;
  /** Views of the memory. Allocating may replace them, so they are read afresh after it. */
  numbers: NumberArray = new Float64Array();
  f64 = new Float64Array();
  u32 = new Uint32Array();
  private u8 = new Uint8Array();
  private readonly memory = new WebAssembly.Memory({ initial: 32 });
  private readonly instances = new WeakMap<WebAssembly.Module, Call>();
  private readonly bound = new Map<Routine, Call>();
  private top = HEAP_START;

  private refreshViews(): void {
    this.f64 = new Float64Array(this.memory.buffer);
    this.numbers = this.precision === 'single' ? new Float32Array(this.memory.buffer) : this.f64;
    this.u32 = new Uint32Array(this.memory.buffer);
    this.u8 = new Uint8Array(this.memory.buffer);
  }

  static acquire(precision: Precision): Kernel {
    const kernel = spares.pop() ?? new Kernel();
    Object.assign(kernel, { precision, size: NUMBER_BYTES[precision], row: LANES * NUMBER_BYTES[precision] });
    kernel.refreshViews();
    return kernel;
  }

  release(): void {
    if (spares.length >= SPARES_KEPT || this.top > LARGEST_SPARE) return;
    this.u8.fill(0, HEAP_START, this.top);
    this.top = HEAP_START;
    this.bound.clear();
    spares.push(this);
  }

  /** The formula as a function of its addresses and counts. It is traced once for each precision. */
  routine(formula: Formula, precision = this.precision): Call {
    const routine = routines[precision].get(formula) ?? compileFormula(precision, formula);
    routines[precision].set(formula, routine);
    const known = this.bound.get(routine);
    if (known) return known;
    const { module, rows, literals } = routine;
    const size = NUMBER_BYTES[precision];
    const frame = this.bytes((rows * LANES + literals.length) * size);
    new (size === 4 ? Float32Array : Float64Array)(this.memory.buffer, frame).set(literals, rows * LANES);
    const run =
      this.instances.get(module) ??
      (new WebAssembly.Instance(module, { kernel: { memory: this.memory } }).exports.run as Call);
    this.instances.set(module, run);
    this.bound.set(routine, run.bind(undefined, frame));
    return this.bound.get(routine) as Call;
  }

  /** The address of `size` bytes of zeros. */
  bytes(size: number): number {
    const address = this.top;
    this.top += Math.ceil(size / 64) * 64;
    if (this.top > this.u8.length) {
      this.memory.grow(Math.ceil((this.top - this.u8.length) / PAGE) + 32);
      this.refreshViews();
    }
    return address;
  }

  rows(count: number): number {
    return this.bytes(count * this.row);
  }

  table(values: ArrayLike<number>): number {
    const address = this.bytes(values.length * this.size);
    this.numbers.set(values, address / this.size);
    return address;
  }

  integers(values: ArrayLike<number>): number {
    const address = this.bytes(values.length * 4);
    this.u32.set(values, address / 4);
    return address;
  }

  view(address: number, rows = 1): NumberArray {
    return this.numbers.subarray(address / this.size, address / this.size + rows * LANES);
  }

  fill(row: number, value: number): void {
    this.numbers.fill(value, row / this.size, row / this.size + LANES);
  }

  clear(address: number, rows: number): void {
    this.u8.fill(0, address, address + rows * this.row);
  }

  copy(from: number, rows: number, to: number): void {
    this.u8.copyWithin(to, from, from + rows * this.row);
  }
}

export function withKernel<T>(precision: Precision, work: (kernel: Kernel) => T): T {
  const kernel = Kernel.acquire(precision);
  try {
    return work(kernel);
  } finally {
    kernel.release();
  }
}
