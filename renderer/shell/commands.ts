// What the menus, shortcuts, buttons and dropped files do.

import type { FileRef } from '../../app/import/file.ts';
import { COMMANDS, type CommandName, NAVIGATION, SCREENS, type Screen } from '../../app/window/commands.ts';
import { host } from '../host/host.ts';
import { type Kind, redo, undo } from '../state/documents.ts';
import { stopKeepingDrafts } from '../state/draft.ts';
import { cancelRun, useSlots } from '../state/engine.ts';
import { type Filed, mayDiscard, newDocument, openBook, openChosen, openFile, save } from '../state/files.ts';
import { marketKind } from '../state/market.ts';
import { type ImportKind, notify, reporting, useSession } from '../state/session.ts';

export function kindOn(screen: Screen): Filed {
  return screen === 'futures' || screen === 'book' ? screen : 'deal';
}

const activeKind = (): Filed => kindOn(useSession.getState().screen);
const editedKind = (): Kind => (useSession.getState().screen === 'market' ? marketKind() : activeKind());

/** A control that is no part of a document keeps the browser's own undo. */
function stepHistory(direction: 'undo' | 'redo'): void {
  if (
    document.activeElement?.matches('input:not([data-path]), textarea:not([data-path])') ||
    document.querySelector('dialog[open]')
  )
    document.execCommand(direction);
  else {
    ({ undo, redo })[direction](editedKind());
    useSession.setState({ notices: [] });
  }
}

/** The screen's own button knows which report it has, and whether it is current. */
function pressExport(format: string): void {
  const button = document.querySelector<HTMLButtonElement>(`button[data-export="${format}"]`);
  if (button && !button.disabled) button.click();
  else
    notify(
      button
        ? 'There is no finished result to export yet.'
        : 'This screen has no report. The Valuation report includes the terms of the deal.',
    );
}

export function beginImport(kind: ImportKind, file?: FileRef): void {
  useSession.setState({ importing: { kind, file }, screen: kind === 'tape' ? 'deal' : 'market' });
}

async function close(): Promise<void> {
  for (const kind of ['deal', 'futures', 'book'] as const) if (!(await mayDiscard(kind))) return;
  stopKeepingDrafts();
  await host.close();
}

const ACTIONS: Record<CommandName | 'close', () => unknown> = {
  new: () => newDocument(activeKind()),
  open: () => openChosen(activeKind()),
  save: () => save(activeKind()),
  saveAs: () => save(activeKind(), true),
  importCurve: () => beginImport('curve'),
  importTape: () => beginImport('tape'),
  exportPdf: () => pressExport('pdf'),
  exportCsv: () => pressExport('csv'),
  undo: () => stepHistory('undo'),
  redo: () => stepHistory('redo'),
  cancel: () => Object.keys(useSlots.getState()).forEach(cancelRun),
  settings: () => useSession.setState({ settingsOpen: true }),
  close,
};

export function perform(command: string): void {
  if (command in SCREENS) useSession.setState({ screen: command as Screen });
  else reporting((async () => ACTIONS[command as CommandName]())());
}

export function onShortcut(event: KeyboardEvent): void {
  if (!(/Mac/.test(navigator.userAgent) ? event.metaKey : event.ctrlKey) || event.altKey) return;
  const key = `${event.shiftKey ? 'Shift+' : ''}${event.key.toUpperCase()}`;
  const command =
    key === 'Y'
      ? 'redo'
      : (NAVIGATION[Number(key) - 1]?.[0] ?? Object.entries(COMMANDS).find(([, each]) => each.key === key)?.[0]);
  if (!command) return;
  event.preventDefault();
  perform(command);
}

/** A table is taken for what the screen or the open dialog imports. */
export function onDropped(file: FileRef): void {
  const { screen, importing } = useSession.getState();
  if (/\.json$/i.test(file.name)) reporting(openFile(file));
  else if (screen === 'book') reporting(openBook(file));
  else beginImport(importing?.kind ?? (screen === 'deal' ? 'tape' : 'curve'), file);
}
