import { ensureBuilt, runNode } from './tools.mjs';

ensureBuilt();
runNode(['dist/node/web-server.js']);
