// The manual, which is built into the application.

import { type ReactElement, useEffect, useRef } from 'react';
import { Dialog } from '../components/dialog.tsx';
import { reporting, useSession } from '../state/session.ts';

/** A link to another page of the manual opens it here. No other leads anywhere, since the window is offline. */
function follow(event: MouseEvent): void {
  const href = (event.target as HTMLElement).closest('a')?.getAttribute('href');
  if (!href) return;
  event.preventDefault();
  const [, page] = /^([\w-]+)\.md/.exec(href) ?? [];
  if (page) useSession.setState({ help: page });
}

function Page({ name }: { name: string }): ReactElement {
  const body = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const element = body.current as HTMLDivElement;
    element.addEventListener('click', follow);
    const draw = async (): Promise<void> => {
      const pages = JSON.parse((await import('../../app/generated/manual.ts')).MANUAL) as Record<string, string>;
      element.innerHTML = pages[name] ?? pages.guide;
      element.scrollIntoView();
    };
    reporting(draw());
    return () => element.removeEventListener('click', follow);
  }, [name]);
  return <div ref={body} className="manual" />;
}

export function HelpDialog(): ReactElement | null {
  const page = useSession((session) => session.help);
  if (!page) return null;
  const back = page !== 'guide' && (
    <button type="button" onClick={() => useSession.setState({ help: 'guide' })}>
      Back to the guide
    </button>
  );
  return (
    <Dialog
      title="Help"
      wide
      actions={back}
      closeLabel="Close"
      onClose={() => useSession.setState({ help: undefined })}
    >
      <Page name={page} />
    </Dialog>
  );
}
