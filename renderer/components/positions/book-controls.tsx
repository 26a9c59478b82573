// What Positions and Bid list share besides their grid: the date and the market, and pasting.

import { type ReactElement, useEffect } from 'react';
import { dateOfMarket } from '../../../app/deal/market-file.ts';
import { addFrom, marketOfBook } from '../../state/book.ts';
import type { BookKind } from '../../state/book-deals.ts';
import { edit, useDocuments } from '../../state/documents.ts';
import { useToday } from '../../state/market.ts';
import { reporting } from '../../state/session.ts';
import { DATE } from '../codecs.ts';
import { Choice } from '../controls.tsx';
import { Field } from '../field.tsx';

export function BookBasis({ kind }: { kind: BookKind }): ReactElement {
  const [book, today] = [useDocuments((state) => state[kind].data), useToday()];
  const hasOwn = book.market ?? book.positions.every(({ deal }) => deal);
  const choices = { today: "Today's", ...(hasOwn && { own: book.market ? 'Its own' : "Each deal's own" }) };
  const isDated = book.market ?? book.positions.some(({ deal }) => !deal);
  return (
    <>
      <Choice
        label="Market"
        value={book.usesToday ? 'today' : 'own'}
        choices={choices}
        onChange={(next) =>
          edit(kind, (data) => ({ ...data, usesToday: next === 'today' }), { label: "the book's choice of market" })
        }
      />
      <Field
        label="As of"
        path={['asOf']}
        codec={DATE}
        placeholder={isDated ? dateOfMarket(marketOfBook(book, today) ?? {}) : "Each deal's"}
      />
      {book.usesToday && !today && (
        <span className="field-error">Today's market has an error. Mend it in Curve and volatility.</span>
      )}
    </>
  );
}

/** A paste of several lines, or of anything outside a field, is a list or a table of positions. */
export function usePastedRows(kind: BookKind): void {
  useEffect(() => {
    function onPaste(event: ClipboardEvent): void {
      const [text, target] = [event.clipboardData?.getData('text/plain') ?? '', event.target as HTMLElement];
      if (
        !text.trim() ||
        target.closest?.('dialog, textarea') ||
        (target.matches?.('input') && !text.trim().includes('\n'))
      )
        return;
      event.preventDefault();
      reporting(addFrom(kind, { name: 'Pasted text', text }));
    }
    document.addEventListener('paste', onPaste);
    return () => document.removeEventListener('paste', onPaste);
  }, [kind]);
}
