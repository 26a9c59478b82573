import type { ReactElement } from 'react';

export type Headline = [label: string, text: string | false | undefined, hint?: string | false];

/** The figures that a screen leads with. One that does not apply is left out. */
export function Headlines({
  label,
  figures,
  stale,
}: {
  label: string;
  figures: Headline[];
  stale?: boolean;
}): ReactElement {
  return (
    <section aria-label={label} className={stale ? 'headlines stale' : 'headlines'}>
      <dl>
        {figures.map(
          ([name, text, hint]) =>
            text && (
              <div key={name} title={hint || undefined}>
                <dt>{name}</dt>
                <dd>{text}</dd>
              </div>
            ),
        )}
      </dl>
    </section>
  );
}
