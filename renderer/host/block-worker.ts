import { blockServer } from '../../app/executors/threads.ts';

const serve = blockServer();
self.onmessage = ({ data }) => self.postMessage(serve(data));
