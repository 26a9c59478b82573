import { blockServer } from '../../app/pool.ts';

const serve = blockServer();
self.onmessage = ({ data }) => self.postMessage(serve(data));
