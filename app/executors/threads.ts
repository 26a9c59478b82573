// An executor over worker threads, in Node or in a browser. A plan is sent to each thread once, and kept there.

import { Cancelled, Failure } from '../../engine/errors.ts';
import { runBlock } from '../../engine/integrands.ts';
import { range } from '../../engine/numerics/arrays.ts';
import { recent } from '../../engine/numerics/recent.ts';
import { type BlockResult, PLANS_KEPT } from '../../engine/sampling/blocks.ts';
import { type Executor, idOf } from '../../engine/sampling/executor.ts';
import type { Block, Plan } from '../../engine/sampling/plan.ts';

export interface Order {
  planId: string;
  plan?: Plan;
  block: Block;
}

export type Reply = BlockResult | { error: string };

export interface Thread {
  post(order: Order): void;
  stop(): void;
}

export type Spawn = (onReply: (reply: Reply) => void, onDeath: (reason: string) => void) => Thread;

export interface ClosableExecutor extends Executor {
  close(): Promise<void>;
}

/** The thread's side. It forgets plans in the same order as the pool expects it to. */
export function blockServer(): (order: Order) => Reply {
  const plans = recent<Plan>(PLANS_KEPT);
  return ({ planId, plan, block }) => {
    try {
      return runBlock(
        planId,
        plans(planId, () => plan as Plan),
        block,
      );
    } catch (error) {
      return { error: String(error) };
    }
  };
}

interface Run {
  plan: Plan;
  blocks: Block[];
  sent: number;
  take(index: number, reply: Reply): void;
}

interface Slot {
  thread?: Thread;
  plans: ReturnType<typeof recent<boolean>>;
  busy: [Run, number][];
}

/** A second order waits at each thread, so that it never idles while a reply travels. */
const IN_FLIGHT = 2;

export function threadExecutor(size: number, spawn: Spawn): ClosableExecutor {
  let waiting: Run[] = [];
  const slots = range(size).map((): Slot => ({ plans: recent(PLANS_KEPT), busy: [] }));

  function start(slot: Slot): Thread {
    const thread = spawn(
      (reply) => {
        const [run, index] = slot.busy.shift() ?? [];
        dispatch();
        run?.take(index as number, reply);
      },
      (reason) => {
        if (slot.thread !== thread) return;
        const lost = slot.busy;
        Object.assign(slot, { thread: undefined, plans: recent(PLANS_KEPT), busy: [] });
        for (const [run, index] of lost) run.take(index, { error: reason });
        dispatch();
      },
    );
    return thread;
  }

  /** Runs take turns, so that a long one does not hold up a short one. */
  function dispatch(): void {
    while (waiting.length) {
      const slot = slots.reduce((idlest, each) => (each.busy.length < idlest.busy.length ? each : idlest));
      if (slot.busy.length >= IN_FLIGHT) return;
      const run = waiting.shift() as Run;
      const order: Order = { planId: idOf(run.plan), block: run.blocks[run.sent] };
      slot.plans(order.planId, () => !!Object.assign(order, { plan: run.plan }));
      slot.busy.push([run, run.sent++]);
      slot.thread ??= start(slot);
      slot.thread.post(order);
      if (run.sent < run.blocks.length) waiting.push(run);
    }
  }

  for (const slot of slots) slot.thread = start(slot);
  return {
    run: (plan, blocks, done, signal) =>
      new Promise((resolve, reject) => {
        let left = blocks.length;
        const finish = (error?: unknown): void => {
          left = 0;
          waiting = waiting.filter((other) => other !== run);
          signal.removeEventListener('abort', cancel);
          if (error) reject(error);
          else resolve();
        };
        const cancel = (): void => finish(new Cancelled());
        const run: Run = {
          plan,
          blocks,
          sent: 0,
          take(index, reply) {
            if (!left) return;
            try {
              if ('error' in reply)
                throw new Failure(
                  `A worker thread failed (${reply.error}). Try again, with fewer threads if memory is short.`,
                );
              done(index, reply);
              if (--left === 0) finish();
            } catch (error) {
              finish(error);
            }
          },
        };
        if (signal.aborted) return cancel();
        signal.addEventListener('abort', cancel);
        waiting.push(run);
        dispatch();
      }),
    async close() {
      for (const slot of slots) {
        const { thread } = slot;
        slot.thread = undefined;
        thread?.stop();
      }
    },
  };
}
