import { app } from 'electron';
import { setupEngine } from './engine.ts';
import { setupOpening } from './files.ts';
import { setupIpc } from './ipc.ts';
import { setupMenu } from './menu.ts';
import { registerScheme, setupProtocol } from './protocol.ts';
import { setupSecurity } from './security.ts';
import { loadStore, written } from './store.ts';
import { openWindow } from './window.ts';

async function start(): Promise<void> {
  registerScheme();
  setupOpening();
  app.on('window-all-closed', () => void written().then(() => app.quit()));
  await app.whenReady();
  await loadStore();
  setupSecurity();
  setupProtocol();
  setupIpc();
  setupMenu();
  setupEngine(openWindow());
}

// Two copies would share one draft.
if (app.requestSingleInstanceLock()) void start();
else app.quit();
