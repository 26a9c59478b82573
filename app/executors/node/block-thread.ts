import { parentPort } from 'node:worker_threads';
import { blockServer, type Order } from '../threads.ts';

const serve = blockServer();
parentPort?.on('message', (order: Order) => parentPort?.postMessage(serve(order)));
