import { thisThread } from '../this-thread.ts';
import type { ClosableExecutor } from '../threads.ts';
import { nodeThreads, usualThreads } from './threads.ts';

export const BLOCK_THREAD = new URL('./block-thread.js', import.meta.url);

export async function openExecutor({
  threads = usualThreads(),
  redis,
}: {
  threads?: number;
  redis?: string;
}): Promise<ClosableExecutor> {
  if (redis) return (await import('../cluster/client.ts')).clusterExecutor(redis);
  return threads > 1 ? nodeThreads(threads, BLOCK_THREAD) : { ...thisThread, close: async () => {} };
}
