import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'bullmq';
import { recent } from '../../../engine/numerics/recent.ts';
import { type BlockResult, PLANS_KEPT } from '../../../engine/sampling/blocks.ts';
import type { Executor } from '../../../engine/sampling/executor.ts';
import type { Plan } from '../../../engine/sampling/plan.ts';
import { ENGINE_VERSION } from '../../generated/version.ts';
import { connect } from './connection.ts';
import {
  type Bundle,
  decode,
  encode,
  FINISHED,
  type Outcome,
  PRESENT,
  planKey,
  QUEUE,
  ROLL_CALL,
  resultsKey,
  sweep,
} from './protocol.ts';
import { bundleSchema, planSchema } from './schema.ts';

/** A dead worker's lock lapses, and two checks later its job is back on the queue: within 10 s in all. */
const LOCK_MS = 5000;
const CHECK_MS = 2000;

/** The first answer stands, so a bundle that is done twice counts once. It lasts no longer than its plan. */
const STORE = `
  local lease = redis.call('PTTL', KEYS[1])
  if lease > 0 then
    redis.call('HSETNX', KEYS[2], ARGV[1], ARGV[2])
    redis.call('PEXPIRE', KEYS[2], lease)
    redis.call('PUBLISH', ARGV[3], ARGV[1])
  end`;

/** Takes bundles from the queue and runs them on `executor`. It works until it is stopped, or Redis refuses it for good. */
export async function runWorker(
  url: string,
  executor: Executor,
  threads: number,
  log: (line: string) => void,
  stopped: Promise<unknown>,
): Promise<void> {
  const { address, database, commands, listen, report, broken, close } = await connect(url);
  const plans = recent<{ plan?: Plan }>(PLANS_KEPT);

  async function planFor(hash: string): Promise<Plan> {
    const kept = plans(hash, () => ({}));
    if (!kept.plan) {
      const plan = planSchema.parse(decode((await commands.get(planKey(hash))) ?? 'null')) as Plan;
      kept.plan ??= plan;
    }
    return kept.plan;
  }

  async function outcomeOf({ version, planHash, blocks }: Bundle): Promise<Outcome> {
    if (version !== ENGINE_VERSION)
      return { error: `it runs engine version ${ENGINE_VERSION}, and the work is from ${version}` };
    const plan = await planFor(planHash).catch(() => undefined);
    if (!plan) return { error: 'the plan that it was sent is not valid' };
    const results: BlockResult[] = [];
    try {
      await executor.run(
        plan,
        blocks,
        (index, result) => Object.assign(results, { [index]: result }),
        new AbortController().signal,
      );
      return { results };
    } catch (error) {
      return { error: (error as Error).message };
    }
  }

  async function work({ id, data }: { id?: string; data: unknown }): Promise<void> {
    const bundle = bundleSchema.safeParse(data).data;
    if (!bundle) return log('Refused a job that is not valid.');
    const keys = [planKey(bundle.planHash), resultsKey(bundle.planHash)];
    // With no plan, the run was cancelled or abandoned.
    if (!(await commands.exists(keys[0]))) return;
    const outcome = await outcomeOf(bundle);
    if ('error' in outcome) log(`Refused a job: ${outcome.error}.`);
    await commands.eval(STORE, 2, ...keys, id as string, encode(outcome), FINISHED);
  }

  const worker = new Worker(QUEUE.name, work, {
    connection: commands,
    prefix: QUEUE.prefix,
    concurrency: 2,
    lockDuration: LOCK_MS,
    stalledInterval: CHECK_MS,
    maxStalledCount: 1000,
    runRetryDelay: 500,
    removeOnComplete: { count: 0 },
    removeOnFail: { count: 0 },
  });
  worker.on('error', report);
  worker.on('failed', (_job, error) => report(error));
  let connected = true;
  commands.on('reconnecting', () => {
    if (connected) log(`Lost Redis at ${address}. Trying again.`);
    connected = false;
  });
  commands.on('ready', () => {
    if (!connected) log(`Redis at ${address} is back.`);
    connected = true;
  });
  const answer = JSON.stringify({ name: `${hostname()} ${process.pid}`, threads, version: ENGINE_VERSION, database });
  let working = true;
  listen(ROLL_CALL, () => working && commands.publish(PRESENT, answer).catch(report));
  const tidying = setInterval(() => connected && sweep(commands).catch(report), CHECK_MS);
  const ready = `Ready for work from ${address}, on ${threads} ${threads > 1 ? 'threads' : 'thread'}. Engine version ${ENGINE_VERSION}.`;
  worker.waitUntilReady().then(() => log(ready), report);

  const failure = await Promise.race([broken, stopped.then(() => undefined)]);
  working = false;
  clearInterval(tidying);
  const orderly = connected && !failure;
  const leaving = worker.close(!orderly).then(() => orderly && sweep(commands));
  await Promise.race([leaving.catch(() => {}), sleep(orderly ? LOCK_MS : 500, undefined, { ref: false })]);
  close();
  if (failure) throw failure;
}
