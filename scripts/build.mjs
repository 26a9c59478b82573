import { ensureBuilt, ensureInstalled, runNode } from './tools.mjs';

// Some versions of npm run "prepare" on every pack, and a build in hand must not vanish under its users.
if (process.env.npm_lifecycle_event === 'prepare') ensureBuilt();
else {
  ensureInstalled();
  runNode(['scripts/bundle.mjs']);
}
