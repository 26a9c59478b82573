import { type KeyboardEvent, type ReactElement, useState } from 'react';
import { Dialog } from '../components/dialog.tsx';
import { useSession } from '../state/session.ts';
import { type Found, search } from './search-results.ts';

const close = (): void => useSession.setState({ searching: false });

function take(found: Found | undefined): void {
  if (!found?.act) return;
  close();
  // A command acts on the screen behind, once this is gone.
  setTimeout(found.act);
}

function Search(): ReactElement {
  const [[text, chosen], setState] = useState<[string, number]>(['', 0]);
  const found = search(text);
  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1, Enter: 0 }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    if (step) setState([text, (chosen + step + found.length) % found.length || 0]);
    else take(found[chosen]);
  }
  return (
    <Dialog title="Search" closeLabel="Close" onClose={close}>
      <input
        aria-label="Search for"
        placeholder="A CUSIP, a class, FNCL 5.5, or a command"
        spellCheck={false}
        value={text}
        onKeyDown={onKeyDown}
        onChange={({ target }) => setState([target.value, 0])}
      />
      <div className="found">
        {found.map((each, i) => (
          <button
            key={`${each.label} ${each.where}`}
            type="button"
            aria-current={i === chosen || undefined}
            disabled={!each.act}
            onClick={() => take(each)}
          >
            <span>{each.label}</span> <span className="muted">{each.where}</span>
          </button>
        ))}
        {!found.length && (
          <p className="muted">
            Nothing was found. Try a CUSIP, a pool number, a class's name, or words such as G2SF 6.
          </p>
        )}
      </div>
    </Dialog>
  );
}

export function SearchDialog(): ReactElement | null {
  return useSession(({ searching }) => searching) ? <Search /> : null;
}
