import type { ReactElement } from 'react';
import type { FileRef } from '../../app/import/file.ts';
import { host } from '../host/host.ts';
import { reporting, useOption } from '../state/session.ts';
import { IconButton } from './controls.tsx';

export interface TableSource {
  file?: FileRef;
  control: ReactElement;
}

/** A table that is chosen as a file or pasted. `name` keeps it while its screen is away. */
export function useTableSource(name: string, label: string, hint: string): TableSource {
  const [chosen, setChosen] = useOption<FileRef | undefined>(`${name} file`, undefined);
  const [text, setText] = useOption(`${name} text`, '');
  const choose = async (): Promise<void> => setChosen((await host.pick('table')) ?? chosen);
  const control = (
    <div className="source">
      <div className="row">
        <button type="button" onClick={() => reporting(choose())}>
          Choose {label}…
        </button>
        <span className={chosen ? '' : 'muted'}>{chosen?.name ?? hint}</span>
        {chosen && (
          <IconButton name={`Put away ${chosen.name}`} onClick={() => setChosen(undefined)}>
            ×
          </IconButton>
        )}
      </div>
      {!chosen && (
        <textarea
          aria-label={`Paste ${label}`}
          placeholder="Or paste the table"
          rows={3}
          spellCheck={false}
          value={text}
          onChange={({ target }) => setText(target.value)}
        />
      )}
    </div>
  );
  return { file: chosen ?? (text.trim() ? { name: 'Pasted text', text } : undefined), control };
}
