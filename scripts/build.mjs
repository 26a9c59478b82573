import { ensureInstalled, runNode } from './tools.mjs';

ensureInstalled();
runNode(['scripts/bundle.mjs']);
