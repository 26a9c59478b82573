// An executor whose blocks are done by workers, through BullMQ.

import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Queue } from 'bullmq';
import { Failure } from '../../../engine/errors.ts';
import { checkCancelled } from '../../../engine/sampling/executor.ts';
import type { Block, Plan } from '../../../engine/sampling/plan.ts';
import { ENGINE_VERSION } from '../../generated/version.ts';
import type { ClosableExecutor } from '../threads.ts';
import { connect } from './connection.ts';
import {
  type Bundle,
  decode,
  encode,
  FINISHED,
  LEASE_SECONDS,
  type Outcome,
  planKey,
  QUEUE,
  resultsKey,
  sweep,
} from './protocol.ts';
import { refusal } from './refusals.ts';
import { openRoster } from './roster.ts';

/** About a third of a second on one thread, against a millisecond or two in the queue. */
const BUNDLE_COST = 1e9;
const TICK_MS = 1000;
const FIRST_WAIT_MS = 2500;
/** How long a run waits for Redis, or for any worker, to come back. */
const PATIENCE_MS = 20_000;
/** Results are kept for a restarted client until they come to this. */
const BYTES_KEPT = 2 ** 28;

interface Task {
  id: string;
  /** The place of its first block. */
  first: number;
  bundle: Bundle;
}

function digest(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 32);
}

/** The bundles depend on the work alone, so that a restarted client asks for the same ones. */
function tasksOf(plan: Plan, planHash: string, blocks: Block[]): Task[] {
  const { cost, process } = plan.integrand;
  const tasks: Task[] = [];
  for (let first = 0, next = 0; first < blocks.length; first = next) {
    for (let spent = 0; next < blocks.length && spent < BUNDLE_COST; next++)
      spent +=
        cost *
        blocks[next].count *
        (blocks[next].replicates ?? 1) *
        (blocks[next].task === 'anova' ? 2 * process.steps : 1);
    const bundle = { version: ENGINE_VERSION, planHash, blocks: blocks.slice(first, next) };
    tasks.push({ id: `b${digest(JSON.stringify(bundle))}`, first, bundle });
  }
  return tasks;
}

/** For one job. Its plans and results stay in Redis until it is closed. */
export async function clusterExecutor(url: string): Promise<ClosableExecutor> {
  const connections = await connect(url);
  const { address, commands, listen, report, broken } = connections;
  const roster = openRoster(connections);
  for (const start = performance.now(); !roster.threads(); await sleep(50)) {
    roster.call();
    if (performance.now() - start < FIRST_WAIT_MS) continue;
    connections.close();
    throw roster.absence();
  }
  const queue = new Queue(QUEUE.name, {
    connection: commands,
    prefix: QUEUE.prefix,
    streams: { events: { maxLen: 100 } },
  });
  queue.on('error', report);
  let failure: Failure | undefined;
  void broken.then((cause) => {
    failure = cause;
  });
  let wake = (): void => {};
  const announced = new Set<string>();
  const queued = new Map<string, Task>();
  const plans = new Map<string, string>();
  let bytesKept = 0;
  let closing = false;
  listen(FINISHED, (id) => queued.has(id) && announced.add(id) && wake());

  /** Commands wait while Redis is away. This gives up on them in time, or when the run is cancelled. */
  async function patiently<T>(work: Promise<T>, signal?: AbortSignal, limit = PATIENCE_MS): Promise<T> {
    const over = new AbortController();
    const timeUp = sleep(limit, undefined, over).then(() => {
      throw failure ?? new Failure(`Redis at ${address} stopped answering. Run this again when it is back.`);
    });
    const cancelled = signal ? [once(signal, 'abort', over).then(() => checkCancelled(signal) as never)] : [];
    try {
      return await Promise.race([work, timeUp, ...cancelled]);
    } catch (error) {
      if ((error as Error).name !== 'ReplyError') throw error;
      throw refusal(address, error as Error);
    } finally {
      over.abort();
    }
  }

  /** Until a result is announced, the run is cancelled, or the next tick. */
  function untilWoken(signal: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(() => wake(), TICK_MS);
      wake = () => {
        clearTimeout(timer);
        signal.removeEventListener('abort', wake);
        resolve();
      };
      signal.addEventListener('abort', wake);
    });
  }

  /** Also puts back the plan in hand if Redis has lost it. */
  async function renewLeases(inHand: string): Promise<void> {
    const keys = [...plans.keys()].flatMap((hash) => [planKey(hash), resultsKey(hash)]);
    const renewed = await Promise.all(keys.map((key) => commands.expire(key, LEASE_SECONDS)));
    // A cancelled run may have cleared up while this waited.
    if (!closing && !renewed[keys.indexOf(planKey(inHand))])
      await commands.set(planKey(inHand), plans.get(inHand) as string, 'EX', LEASE_SECONDS);
  }

  return {
    async run(plan, blocks, done, signal) {
      const text = encode(plan);
      const planHash = digest(`${ENGINE_VERSION} ${text}`);
      plans.set(planHash, text);
      const waiting = tasksOf(plan, planHash, blocks);

      /** Takes the results that are there, and gives the tasks that have none yet. */
      async function collect(tasks: Task[]): Promise<Task[]> {
        const stored = tasks.length ? await commands.hmget(resultsKey(planHash), ...tasks.map(({ id }) => id)) : [];
        checkCancelled(signal);
        for (const [i, { id, first }] of tasks.entries()) {
          if (stored[i] === null) continue;
          const outcome = decode(stored[i]) as Outcome;
          if ('error' in outcome) throw new Failure(`A worker could not do its part: ${outcome.error}.`);
          queued.delete(id);
          for (const [b, result] of outcome.results.entries()) done(first + b, result);
          bytesKept += stored[i].length;
          if (bytesKept > BYTES_KEPT) await commands.hdel(resultsKey(planHash), id);
        }
        return tasks.filter((_, i) => stored[i] === null);
      }

      /** At each tick everything outstanding is looked for and queued again. BullMQ ignores a job that it already has. */
      async function advance(tick: boolean): Promise<void> {
        if (tick) {
          roster.call();
          await renewLeases(planHash);
        }
        const due = [...queued.values()].filter(({ id }) => announced.delete(id) || tick);
        const lost = await collect(due);
        const fresh = waiting.splice(0, Math.max(0, 8 + 4 * roster.threads() - queued.size));
        for (const task of fresh) queued.set(task.id, task);
        const jobs = [...lost, ...(await collect(fresh))].map(({ id, bundle }) => ({
          name: 'blocks',
          data: bundle,
          opts: { jobId: id, removeOnComplete: true, removeOnFail: true },
        }));
        if (jobs.length) await queue.addBulk(jobs);
      }

      for (let lastTick = -TICK_MS, lastWorker = performance.now(); waiting.length || queued.size; ) {
        const now = performance.now();
        if (failure) throw failure;
        if (roster.threads()) lastWorker = now;
        if (now - lastWorker > PATIENCE_MS) throw roster.absence();
        const tick = now - lastTick >= TICK_MS;
        if (tick) lastTick = now;
        await patiently(advance(tick), signal);
        if (queued.size && !announced.size) await untilWoken(signal);
        checkCancelled(signal);
      }
    },

    async close() {
      closing = true;
      const tidy = async (): Promise<void> => {
        if (plans.size) await commands.del(...[...plans.keys()].flatMap((hash) => [planKey(hash), resultsKey(hash)]));
        await Promise.all([...queued.keys()].map((id) => queue.remove(id)));
        await sweep(commands);
        await queue.close();
      };
      // If Redis is away, the leases and the workers clear up later.
      await patiently(tidy(), undefined, TICK_MS).catch(() => {});
      connections.close();
    },
  };
}
