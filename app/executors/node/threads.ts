import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { type ClosableExecutor, threadExecutor } from '../threads.ts';

/** Each thread holds some 20 MB, and a short run gains little from more than this. */
const USUAL_MOST = 8;

export function usualThreads(): number {
  return Math.min(USUAL_MOST, availableParallelism());
}

/** `script` is the bundle of block-thread.ts. */
export function nodeThreads(threads: number, script: string | URL): ClosableExecutor {
  return threadExecutor(threads, (onReply, onDeath) => {
    const worker = new Worker(script, { execArgv: [], resourceLimits: { maxYoungGenerationSizeMb: 8 } });
    worker
      .on('message', onReply)
      .on('error', (error) => onDeath(error.message))
      .on('exit', () => onDeath('it stopped'));
    return { post: (order) => worker.postMessage(order), stop: () => void worker.terminate() };
  });
}
