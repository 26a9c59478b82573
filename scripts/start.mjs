import { spawnSync } from 'node:child_process';
import { ensureElectron } from './electron.mjs';
import { ensureBuilt, runNode } from './tools.mjs';

/** Opens the window, or says why it cannot. */
function openWindow() {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY)
    return 'there is no display';
  const { path: electron, reason } = ensureElectron();
  if (!electron) return reason;
  const { ELECTRON_RUN_AS_NODE: _, ...env } = process.env;
  const run = spawnSync(
    electron,
    ['.', ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []), ...process.argv.slice(2)],
    { stdio: 'inherit', env },
  );
  return run.status === 0 || ['SIGINT', 'SIGTERM'].includes(run.signal ?? '') ? undefined : 'Electron would not run';
}

ensureBuilt();
const reason = openWindow();
if (reason) {
  console.error(
    `The window cannot open because ${reason}, so here is the example's valuation; "npm run web" opens Tranchet in a browser.`,
  );
  runNode(['dist/node/cli.js', 'value', 'app/examples/four-class.deal.json']);
}
