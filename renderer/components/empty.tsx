import type { ReactElement, ReactNode } from 'react';

/** For a screen with nothing on it yet: what it is for, and ways to begin. */
export function Empty({
  title,
  text,
  actions,
  children,
}: {
  title: string;
  text: string;
  actions: Record<string, () => void>;
  children?: ReactNode;
}): ReactElement {
  return (
    <section className="empty">
      <h2>{title}</h2>
      <p className="muted">{text}</p>
      {children}
      <div className="row">
        {Object.entries(actions).map(([label, act], i) => (
          <button key={label} type="button" className={i ? undefined : 'primary'} onClick={act}>
            {label}
          </button>
        ))}
      </div>
    </section>
  );
}
