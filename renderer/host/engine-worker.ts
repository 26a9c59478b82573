import '../no-eval.ts';
import { threadPool } from '../../app/executors/threads.ts';
import { serveEngine } from '../../app/window/service.ts';
import { portChannel } from './port.ts';

const pool = threadPool(Math.min(8, navigator.hardwareConcurrency), (onReply, onDeath) => {
  const worker = new Worker('block-worker.js', { type: 'module' });
  worker.onmessage = ({ data }) => onReply(data);
  worker.onerror = ({ message }) => onDeath(message);
  return { post: (order) => worker.postMessage(order), stop: () => worker.terminate() };
});

self.onmessage = ({ ports: [port] }) => serveEngine(portChannel(port), pool);
