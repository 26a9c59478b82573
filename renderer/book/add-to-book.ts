import { compact } from '../../app/deal/references.ts';
import type { Deal } from '../../app/deal/schema.ts';
import { formatJson } from '../../app/json.ts';
import { isHeld } from '../host/held-files.ts';
import { host } from '../host/host.ts';
import { save } from '../shell/documents.ts';
import { fileNameOf } from '../shell/exports.ts';
import { type BookRow, edit, useDocuments } from '../state/documents.ts';
import { hasOwnMarket, inToday } from '../state/market.ts';
import { ask, notify } from '../state/session.ts';
import { handedDeals } from './book-deals.ts';
import { pathFrom } from './book-file.ts';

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
  const from = useDocuments.getState().book.data.from ?? file?.id;
  const deal =
    file?.id && from && !isHeld(from) ? pathFrom(from, file.id) : (file?.name ?? fileNameOf(data.name, 'deal.json'));
  if (!file?.id || (from && isHeld(from)))
    handedDeals.set(deal, hasOwnMarket(data) ? data : inToday(data, useDocuments.getState().market.data));
  edit('book', (book) => compact({ ...book, from, positions: [...book.positions, { deal, ...row }] }));
  notify(`${row.name} was added to the book.`);
}

/** A pass-through becomes a deal file of its own. */
export async function addPassThrough(deal: Deal, row: Omit<BookRow, 'deal'>): Promise<void> {
  const name = fileNameOf(deal.name, 'deal.json');
  const written = host.desktop ? await host.write(name, `${formatJson(deal)}\n`, null) : { name, id: undefined };
  if (!written) return;
  const from = useDocuments.getState().book.data.from ?? written.id;
  const path = written.id && from && !isHeld(from) ? pathFrom(from, written.id) : written.name;
  if (path === written.name && (!written.id || isHeld(from as string))) handedDeals.set(path, deal);
  edit('book', (book) => compact({ ...book, from, positions: [...book.positions, { deal: path, ...row }] }));
  notify(`${deal.name} was added to the book.`);
}
