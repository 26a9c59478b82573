import type { ReactElement } from 'react';
import { Dialog } from '../components/dialog.tsx';
import { dismiss, useSession } from '../state/session.ts';

export function Notices(): ReactElement {
  const notices = useSession((session) => session.notices);
  return (
    <aside className="notices" aria-label="Notices" aria-live="polite">
      {notices.map(({ id, text, lasting }) => (
        <div key={id} className={lasting ? 'notice lasting' : 'notice'}>
          <span>{text}</span>
          <button type="button" className="icon" aria-label="Dismiss" onClick={() => dismiss(id)}>
            ×
          </button>
        </div>
      ))}
    </aside>
  );
}

export function PromptDialog(): ReactElement | null {
  const prompt = useSession((session) => session.prompt);
  if (!prompt) return null;
  const actions = prompt.choices.map((choice, i) => (
    <button key={choice} type="button" className={i ? '' : 'primary'} onClick={() => prompt.settle(choice)}>
      {choice}
    </button>
  ));
  return (
    <Dialog title={prompt.title} actions={actions} onClose={() => prompt.settle()}>
      <p>{prompt.text}</p>
    </Dialog>
  );
}
