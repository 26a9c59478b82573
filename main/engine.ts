// Keeps the engine's utility process running, and the window connected to it.

import { join } from 'node:path';
import { app, type BrowserWindow, MessageChannelMain, type UtilityProcess, utilityProcess } from 'electron';
import { settings } from './store.ts';

/** An engine that dies at once is not restarted in a tight loop. */
const RESTART_MS = 500;

let engine: UtilityProcess;

export function tellEngineOfLibrary(): void {
  engine.postMessage(settings.library);
}

export function setupEngine(window: BrowserWindow): void {
  function connect(): void {
    const { port1, port2 } = new MessageChannelMain();
    engine.postMessage(settings.library, [port1]);
    window.webContents.postMessage('engine', null, [port2]);
  }

  function restart(): void {
    if (window.isDestroyed()) return;
    launch();
    connect();
  }

  function launch(): void {
    engine = utilityProcess.fork(join(__dirname, 'utility.cjs'), [], { serviceName: 'Tranchet engine' });
    // Newer Electrons report a fatal V8 error before the exit. With no listener it would be thrown in this process.
    engine.on('error', (type, location) => console.error(`The engine failed: ${type} at ${location}.`));
    engine.once('exit', () => setTimeout(restart, RESTART_MS));
  }

  launch();
  window.webContents.on('did-finish-load', connect);
  app.on('will-quit', () => engine.kill());
}
