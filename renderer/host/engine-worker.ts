import { threadExecutor } from '../../app/executors/threads.ts';
import { serveEngine } from '../../app/window/service.ts';
import { portChannel } from './port.ts';
import '../no-eval.ts';

const pool = threadExecutor(Math.min(8, navigator.hardwareConcurrency), (onReply, onDeath) => {
  const worker = new Worker('block-worker.js', { type: 'module' });
  worker.onmessage = ({ data }) => onReply(data);
  worker.onerror = ({ message }) => onDeath(message);
  return { post: (order) => worker.postMessage(order), stop: () => worker.terminate() };
});

self.onmessage = ({ ports: [port] }) => serveEngine(portChannel(port), pool);
