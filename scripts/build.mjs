import { ensureBuilt, ensureInstalled, runNode } from './tools.mjs';

const { env } = process;
// npm would report success, and leave a link to a temporary clone that it has deleted.
if (env._PACOTE_NO_PREPARE_ && env.npm_config_global === 'true' && env.npm_config_install_links !== 'true') {
  console.error('To install Tranchet globally from a git URL, add --install-links.');
  process.exit(1);
}

// Some versions of npm run "prepare" on every pack, and a build in hand must not vanish under its users.
if (env.npm_lifecycle_event === 'prepare') ensureBuilt();
else {
  ensureInstalled();
  runNode(['scripts/bundle.mjs']);
}
