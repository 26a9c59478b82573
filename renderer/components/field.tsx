// Controls that edit the document at a path, and show what is wrong there.

import { type KeyboardEvent, type ReactElement, useContext, useId, useRef, useState } from 'react';
import { type Path, pathText } from '../../app/issues.ts';
import { capitalised } from '../../app/report/format.ts';
import { beginEdit, cancelEdit, DocumentKind, edit, useDocuments, useValue } from '../state/documents.ts';
import { startsWith, withValue } from '../state/paths.ts';
import { type Codec, codecFor } from './codecs.ts';
import { Labelled } from './controls.tsx';

/** Carries a change through to the rest of the document. Giving nothing means that the value is not yet usable. */
export type Consequence = (data: never, from: unknown, to: unknown) => unknown;

export interface InputProps {
  path: Path;
  codec?: Codec;
  /** Where its faults are reported, if it edits only some of the value at its path. */
  within?: Path;
  placeholder?: string;
  lines?: number;
  follow?: Consequence;
  id?: string;
  /** For a control with no visible label. */
  name?: string;
}

function sentence(message: string): string {
  return /^(is|must|has|needs|the|no|give|each|rules) /.test(message) ? capitalised(message) : message;
}

/** The first message at the path, or with `within` at or under it. */
function useMessage(path: Path, within = false): string | undefined {
  const kind = useContext(DocumentKind);
  const message = useDocuments(
    (state) =>
      state[kind].issues.find((issue) => (within || issue.path.length === path.length) && startsWith(issue.path, path))
        ?.message,
  );
  return message && sentence(message.replace(/^is (missing|empty)/, '$1').replace(/^(missing|empty)/, capitalised));
}

export function Message({ path, id }: { path: Path; id?: string }): ReactElement | null {
  const message = useMessage(path);
  return message ? (
    <span id={id} className="field-error">
      {message}
    </span>
  ) : null;
}

export function Input({
  path,
  codec = codecFor(path),
  within = path,
  placeholder,
  lines,
  follow,
  id,
  name,
}: InputProps): ReactElement {
  const kind = useContext(DocumentKind);
  const value = useValue(path);
  const checked = useMessage(within, true);
  const message = codec.fault?.(value) ?? checked;
  const messageId = useId();
  // What was typed stays on show for as long as it is what the document holds.
  const [typed, setTyped] = useState<{ text: string; shown: string }>();
  const settled = useRef(value);
  const shown = codec.show(value);
  // A value that could not be followed is never one to follow from, even once the cell is left.
  const unfollowed = useRef<string>(undefined);
  if (typed?.shown !== shown && unfollowed.current !== shown) settled.current = value;
  const Element = lines ? 'textarea' : 'input';

  function change(text: string): void {
    const next = codec.read(text, value);
    setTyped({ text, shown: codec.show(next) });
    edit(
      kind,
      (data) => {
        const changed = withValue(data, path, next);
        const followed = follow?.(changed as never, settled.current, next) as typeof data | undefined;
        if (followed) settled.current = next;
        unfollowed.current = follow && !followed ? codec.show(next) : undefined;
        return followed ?? changed;
      },
      { key: pathText(path) },
    );
  }

  function cancel(event: KeyboardEvent): void {
    if (event.key !== 'Escape' || !cancelEdit(kind, pathText(path))) return;
    // A dialog around the field stays open.
    event.preventDefault();
    setTyped(undefined);
  }

  return (
    <>
      <Element
        id={id}
        aria-label={name}
        aria-invalid={!!message}
        aria-describedby={message && messageId}
        data-path={pathText(within)}
        className={codec.numeric ? 'numeric' : undefined}
        rows={lines}
        placeholder={placeholder}
        spellCheck={false}
        autoComplete="off"
        value={typed?.shown === shown ? typed.text : shown}
        onChange={({ target }) => change(target.value)}
        onKeyDown={cancel}
        onFocus={() => beginEdit(kind)}
        onBlur={() => setTyped(undefined)}
      />
      {message && (
        <span id={messageId} className="field-error">
          {message}
        </span>
      )}
    </>
  );
}

export function Field({ label, wide, ...input }: InputProps & { label: string; wide?: boolean }): ReactElement {
  return (
    <Labelled label={label} wide={wide}>
      {(id) => <Input id={id} {...input} />}
    </Labelled>
  );
}

/** Gives a function that sets the value at a path, as one step of undo. */
export function useSetter(): (path: Path, value: unknown) => void {
  const kind = useContext(DocumentKind);
  return (path, value) => edit(kind, (data) => withValue(data, path, value));
}

/** Gives a function that switches the value at a path to another kind. What each kind held comes back with it. */
export function useSwitcher(path: Path, kindNow: string): (next: string, fresh: unknown) => void {
  const kind = useContext(DocumentKind);
  const [value, set] = [useValue(path), useSetter()];
  return (next, fresh) => {
    const { aside } = useDocuments.getState()[kind];
    aside.set(`${pathText(path)} ${kindNow}`, value);
    set(path, aside.get(`${pathText(path)} ${next}`) ?? fresh);
  };
}
