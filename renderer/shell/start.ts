import { hold } from '../host/held-files.ts';
import { host } from '../host/host.ts';
import { readBookDeals } from '../state/book-deals.ts';
import { keepDrafts, recoverDraft } from '../state/draft.ts';
import { openExample, openFile, warnOfOutsideChanges } from '../state/files.ts';
import { keepToday } from '../state/market.ts';
import { applyTheme, notify, reporting, useSession } from '../state/session.ts';
import { onDropped, onShortcut, perform } from './commands.ts';

function listen(): void {
  host.onEvent((event) => {
    if ('command' in event) perform(event.command);
    else if ('notice' in event) notify(event.notice, true);
    else reporting('open' in event ? openFile(event.open) : openExample(event.example));
  });
  window.addEventListener('keydown', onShortcut);
  window.addEventListener('focus', () =>
    reporting(Promise.all([warnOfOutsideChanges(), readBookDeals('book'), readBookDeals('bids')])),
  );
  window.addEventListener('dragover', (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault());
  window.addEventListener('drop', (event) => {
    const file = hold([...(event.dataTransfer?.files ?? [])]);
    if (!file) return;
    event.preventDefault();
    reporting(onDropped(file));
  });
}

export async function startUp(): Promise<void> {
  listen();
  const { preferences, draft, file, library, notices } = await host.start();
  useSession.setState({ preferences, library });
  applyTheme();
  keepToday(preferences.market);
  for (const notice of notices) notify(notice, true);
  if (draft) recoverDraft(draft);
  keepDrafts();
  if (file) reporting(openFile(file));
}
