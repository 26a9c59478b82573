import { KERNEL_BASE64 } from '../generated/kernel.ts';

/** Paths in a batch, and the bytes in a row of them. These match assembly/rows.ts. */
export const LANES = 32;
export const ROW = LANES * 8;

type Routine =
  | 'accumulate'
  | 'affine'
  | 'binaryPoints'
  | 'combine'
  | 'discounts'
  | 'dot'
  | 'exponentials'
  | 'lookUp'
  | 'lowest'
  | 'months'
  | 'multiply'
  | 'normals'
  | 'randomPoints'
  | 'refinancing'
  | 'rollBack'
  | 'textbookPool';

/** The routines of assembly/index.ts. Addresses are byte offsets into the kernel's memory. */
export type Routines = Record<Routine, (...values: number[]) => void>;

const PAGE = 65536;
/** The routines' own constants lie below this. */
const HEAP_START = 4096;
const SPARES_KEPT = 4;
const LARGEST_SPARE = 32 * 2 ** 20;

let compiled: WebAssembly.Module | undefined;
const spares: Kernel[] = [];

export function bytesOf(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** An instance of the hot loops, with memory that is handed out in order and taken back all at once. */
export class Kernel {
  readonly run: Routines;
  /** Views of the memory. Allocating may replace them, so they are read afresh after it. */
  f64 = new Float64Array();
  u32 = new Uint32Array();
  u8 = new Uint8Array();
  private readonly memory: WebAssembly.Memory;
  private top = HEAP_START;

  private constructor() {
    compiled ??= new WebAssembly.Module(bytesOf(KERNEL_BASE64));
    const { exports } = new WebAssembly.Instance(compiled);
    this.run = exports as Routines;
    this.memory = exports.memory as WebAssembly.Memory;
    this.refreshViews();
  }

  private refreshViews(): void {
    this.f64 = new Float64Array(this.memory.buffer);
    this.u32 = new Uint32Array(this.memory.buffer);
    this.u8 = new Uint8Array(this.memory.buffer);
  }

  static acquire(): Kernel {
    return spares.pop() ?? new Kernel();
  }

  release(): void {
    if (spares.length >= SPARES_KEPT || this.top > LARGEST_SPARE) return;
    this.u8.fill(0, HEAP_START, this.top);
    this.top = HEAP_START;
    spares.push(this);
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
    return this.bytes(count * ROW);
  }

  doubles(values: ArrayLike<number>): number {
    const address = this.bytes(values.length * 8);
    this.f64.set(values, address / 8);
    return address;
  }

  /** A record of layout.ts, from its fields by number. */
  record(fields: Record<number, number>): number {
    return this.doubles(Object.values(fields));
  }

  integers(values: ArrayLike<number>): number {
    const address = this.bytes(values.length * 4);
    this.u32.set(values, address / 4);
    return address;
  }

  view(address: number, rows = 1): Float64Array {
    return this.f64.subarray(address / 8, address / 8 + rows * LANES);
  }

  fill(row: number, value: number): void {
    this.f64.fill(value, row / 8, row / 8 + LANES);
  }

  clear(address: number, rows: number): void {
    this.u8.fill(0, address, address + rows * ROW);
  }

  copy(from: number, rows: number, to: number): void {
    this.u8.copyWithin(to, from, from + rows * ROW);
  }
}

export function withKernel<T>(work: (kernel: Kernel) => T): T {
  const kernel = Kernel.acquire();
  try {
    return work(kernel);
  } finally {
    kernel.release();
  }
}

/** A row's address and its weight. */
export type Term = [address: number, weight: number];
export type RowStep = [out: number, ...terms: Term[]];

/** Compiles steps that each set a row to a weighted sum of one to three rows. */
export function rowProgram(kernel: Kernel, steps: RowStep[]): () => void {
  const addresses = kernel.bytes(steps.length * 16);
  const weights = kernel.bytes(steps.length * 24);
  steps.forEach((step, i) => {
    kernel.u32[addresses / 4 + 4 * i] = step[0];
    for (let j = 0; j < 3; j++) {
      const term = step[j + 1] as Term | undefined;
      kernel.u32[addresses / 4 + 4 * i + j + 1] = (term ?? step[1])[0];
      kernel.f64[weights / 8 + 3 * i + j] = term?.[1] ?? 0;
    }
  });
  return () => kernel.run.combine(addresses, weights, steps.length);
}
