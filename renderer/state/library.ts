// The library's folder. The main process holds it, and tells the engine, so the window never names a path.

import { host } from '../host/host.ts';
import { clearSlot } from './engine.ts';
import { useSession } from './session.ts';

/** Whatever may have read the library runs again. */
export function libraryChanged(): void {
  for (const slot of ['library', 'book', 'bids', 'bond', 'shock', 'hedge', 'cash', 'returns']) clearSlot(slot);
}

export async function chooseLibrary(): Promise<void> {
  const library = await host.pickLibrary();
  if (!library) return;
  useSession.setState({ library });
  libraryChanged();
}
