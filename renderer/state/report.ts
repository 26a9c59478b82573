// The portfolio's report, in one action.

import type { BookRequest } from '../../app/jobs/book/book-request.ts';
import { InputError } from '../../engine/errors.ts';
import { wholeBook } from './book.ts';
import { dealsOf } from './book-deals.ts';
import { runToEnd } from './engine.ts';
import { type ExportFormat, exportReport } from './exports.ts';
import { useSession } from './session.ts';
import { shockSettings } from './shock-settings.ts';

export async function exportPortfolio(format: ExportFormat): Promise<void> {
  const { name, asOf, market, positions } = wholeBook('book');
  if (!positions.length) throw new InputError('The book is empty. Open a holdings file on the Positions screen.');
  const { options } = useSession.getState();
  const book: BookRequest = { name, asOf, market, positions, deals: dealsOf('book') };
  const request = { ...book, ...shockSettings(options), groupBy: (options['book group view'] as string) || undefined };
  const { result, fault } = await runToEnd('portfolio', 'portfolio', request);
  if (fault && fault.kind !== 'cancelled') throw new InputError(fault.message);
  if (result) await exportReport({ name: 'portfolio', request, result }, format);
}
