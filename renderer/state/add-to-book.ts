import { compact } from '../../app/deal/references.ts';
import type { Deal } from '../../app/deal/schema.ts';
import { formatJson } from '../../app/json.ts';
import { isHeld } from '../host/held-files.ts';
import { host } from '../host/host.ts';
import { handedDeals } from './book-deals.ts';
import { pathFrom } from './book-file.ts';
import { type BookRow, edit, useDocuments } from './documents.ts';
import { fileNameOf } from './exports.ts';
import { save } from './files.ts';
import { hasOwnMarket, inToday } from './market.ts';
import { ask, notify } from './session.ts';

/** A deal whose file the book cannot reach by a path is handed to it. */
function addPosition(file: { name: string; id?: string }, deal: Deal, row: Omit<BookRow, 'deal'>): void {
  const from = useDocuments.getState().book.data.from ?? file.id;
  const path = file.id && from && !isHeld(from) ? pathFrom(from, file.id) : undefined;
  if (path === undefined) handedDeals.set(file.name, deal);
  edit('book', (book) =>
    compact({ ...book, from, positions: [...book.positions, { deal: path ?? file.name, ...row }] }),
  );
  notify(`${deal.tranches?.length ? row.name : deal.name} was added to the book.`);
}

/** A position names its deal's file, so the deal is saved first. */
export async function addToBook(row: Omit<BookRow, 'deal'>): Promise<void> {
  const open = () => useDocuments.getState().deal;
  if (host.desktop && (open().edited || !open().file?.id)) {
    const agreed = await ask(
      'Save the deal',
      "A book holds the path of each deal's file, so the deal must be saved first.",
      ['Save'],
    );
    if (!agreed || !(await save('deal'))) return;
  }
  const { file, data } = open();
  const deal = hasOwnMarket(data) ? data : inToday(data, useDocuments.getState().market.data);
  addPosition(file ?? { name: fileNameOf(data.name, 'deal.json') }, deal, row);
}

/** A pass-through becomes a deal file of its own. */
export async function addPassThrough(deal: Deal, row: Omit<BookRow, 'deal'>): Promise<void> {
  const name = fileNameOf(deal.name, 'deal.json');
  const written = host.desktop ? await host.write(name, `${formatJson(deal)}\n`, null) : { name, id: undefined };
  if (written) addPosition(written, deal, row);
}
