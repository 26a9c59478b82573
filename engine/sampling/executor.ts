import { Cancelled } from '../errors.ts';
import type { BlockResult } from './blocks.ts';
import type { Block, Plan } from './plan.ts';

/** Runs blocks somewhere, and reports each once, in any order. A job waits for one run before it starts the next. */
export interface Executor {
  run(
    plan: Plan,
    blocks: Block[],
    done: (index: number, result: BlockResult) => void,
    signal: AbortSignal,
  ): Promise<void>;
}

/** What a long calculation needs from its caller. */
export interface Runtime {
  executor: Executor;
  signal: AbortSignal;
}

const planIds = new WeakMap<Plan, string>();
let plansSeen = 0;

export function idOf(plan: Plan): string {
  if (!planIds.has(plan)) planIds.set(plan, `plan ${plansSeen++}`);
  return planIds.get(plan) as string;
}

export function checkCancelled(signal: AbortSignal): void {
  if (signal.aborted) throw new Cancelled();
}

const BREATH_MS = 50;
let lastBreath = 0;

/** Lets messages and signals in, if this thread has been busy for a while. */
export async function breathe(signal: AbortSignal): Promise<void> {
  if (performance.now() - lastBreath > BREATH_MS) {
    await new Promise((resume) => (globalThis.setImmediate ?? setTimeout)(resume));
    lastBreath = performance.now();
  }
  checkCancelled(signal);
}

/** Blocks handed to the executor at once. It bounds memory however many paths there are. */
const WAVE = 8192;

/** Runs the blocks and passes on their results in the order given, so that sums come out the same on any executor. */
export async function runInOrder(
  { executor, signal }: Runtime,
  plan: Plan,
  blocks: Iterable<Block>,
  take: (block: Block, result: BlockResult) => void,
): Promise<void> {
  let wave: Block[] = [];
  async function flush(): Promise<void> {
    const early = new Map<number, BlockResult>();
    let next = 0;
    await executor.run(
      plan,
      wave,
      (index, result) => {
        early.set(index, result);
        for (; early.has(next); early.delete(next++)) take(wave[next], early.get(next) as BlockResult);
      },
      signal,
    );
    wave = [];
  }
  for (const block of blocks) if (wave.push(block) === WAVE) await flush();
  if (wave.length) await flush();
}
