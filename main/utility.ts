// The utility process: it owns the worker threads, and serves whichever port the main process last gave it.

import { join } from 'node:path';
import { nodeThreads, usualThreads } from '../app/executors/node/threads.ts';
import { type Cluster, serveEngine } from '../app/window/service.ts';

const pool = nodeThreads(usualThreads(), join(__dirname, 'block-thread.cjs'));
const cluster: Cluster = {
  executor: async (url) => (await import('../app/executors/cluster/client.ts')).clusterExecutor(url),
  workers: async (url) => (await import('../app/executors/cluster/roster.ts')).listWorkers(url),
};

process.parentPort.on('message', ({ ports: [port] }) => {
  const cancelAll = serveEngine(
    { post: (data) => port.postMessage(data), on: (listener) => port.on('message', ({ data }) => listener(data)) },
    pool,
    cluster,
  );
  port.on('close', cancelAll).start();
});
