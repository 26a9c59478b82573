import { join } from 'node:path';
import { BrowserWindow, Menu, nativeTheme } from 'electron';
import type { HostEvent } from '../app/window/host.ts';
import { HOME } from './protocol.ts';
import { keepDraft } from './store.ts';

let window: BrowserWindow | undefined;
let edited = false;

export function theWindow(): BrowserWindow | undefined {
  return window && !window.isDestroyed() ? window : undefined;
}

export function tell(event: HostEvent): void {
  theWindow()?.webContents.send('event', event);
}

export function setEdited(value: boolean): void {
  edited = value;
  theWindow()?.setDocumentEdited(value);
}

export function openWindow(): BrowserWindow {
  const opened = new BrowserWindow({
    width: 1360,
    height: 860,
    minWidth: 960,
    minHeight: 620,
    title: 'Tranchet',
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#14181d' : '#f4f5f7',
    webPreferences: {
      preload: join(__dirname, 'preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  let hung = false;
  opened.on('unresponsive', () => {
    hung = true;
  });
  opened.on('responsive', () => {
    hung = false;
  });
  // A window that cannot ask is let go. Its draft comes back at the next start.
  opened.on('close', (event) => {
    if (!edited && !hung) void keepDraft(null);
    if (!edited || hung) return;
    event.preventDefault();
    tell({ command: 'close' });
  });
  opened.webContents.on('render-process-gone', (_event, { reason }) => {
    edited = false;
    if (reason !== 'clean-exit' && reason !== 'launch-failed') setImmediate(() => theWindow()?.reload());
  });
  opened.webContents.on('context-menu', (_event, { isEditable, selectionText }) => {
    if (isEditable || selectionText)
      Menu.buildFromTemplate([
        { role: 'cut', enabled: isEditable },
        { role: 'copy' },
        { role: 'paste', enabled: isEditable },
      ]).popup();
  });
  void opened.loadURL(HOME);
  window = opened;
  return opened;
}
