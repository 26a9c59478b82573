import type { ReactElement } from 'react';
import { SHOCK_FIGURES } from '../../../app/jobs/portfolio/shock-sections.ts';
import { Choice, Entry } from '../../components/controls.tsx';
import { useValuedBook } from '../../state/book.ts';
import { useOption, useSession } from '../../state/session.ts';
import { optionOf, SHOCK_FIELDS, shockSettings } from '../../state/shock-settings.ts';
import { useJob } from '../../state/use-job.ts';
import { PortfolioFrame, Results } from './frame.tsx';

const FIGURES = Object.fromEntries(Object.entries(SHOCK_FIGURES).map(([figure, [title]]) => [figure, title]));

function Setting({ field }: { field: keyof typeof SHOCK_FIELDS }): ReactElement {
  const [label, usual] = SHOCK_FIELDS[field];
  const [text, setText] = useOption(optionOf(field), usual);
  return <Entry label={label} wide={field === 'shifts'} value={text} onChange={setText} />;
}

export function ShocksScreen(): ReactElement {
  const [book, options] = [useValuedBook(), useSession((session) => session.options)];
  const [figure, setFigure] = useOption('shock figure view', 'changePct');
  const job = useJob('shock', 'shock', book && { ...book, ...shockSettings(options) }, true);
  return (
    <PortfolioFrame job={job}>
      <div className="fields">
        <Choice label="Positions by" wide value={figure} choices={FIGURES} onChange={setFigure} />
        <Setting field="shifts" />
        <Setting field="twists" />
      </div>
      <Results job={job} focus={figure} />
      <fieldset className="group">
        <legend>The test's limits</legend>
        <div className="fields">
          {(['maxLife', 'maxExtension', 'maxShortening', 'maxPriceChange'] as const).map((field) => (
            <Setting key={field} field={field} />
          ))}
        </div>
      </fieldset>
    </PortfolioFrame>
  );
}
