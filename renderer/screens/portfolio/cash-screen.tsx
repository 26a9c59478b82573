import type { ReactElement } from 'react';
import { USUAL_MOVES } from '../../../app/jobs/portfolio/shock-scenarios.ts';
import { NUMBER, speedsIn } from '../../components/codecs.ts';
import { Choice, Entry } from '../../components/controls.tsx';
import { useValuedBook } from '../../state/book.ts';
import { useOption } from '../../state/session.ts';
import { useJob } from '../../state/use-job.ts';
import { PortfolioFrame, Results } from './frame.tsx';

const WAYS = { model: 'Model speeds', psa: 'PSA', cpr: 'CPR' };
/** A larger book's months are listed only in total. */
const MOST_BY_POSITION = 2000;

export function CashScreen(): ReactElement {
  const book = useValuedBook();
  const [way, setWay] = useOption<keyof typeof WAYS>('cash prepayments', 'model');
  const [text, setText] = useOption(
    `cash ${way === 'model' ? 'shifts' : way}`,
    { model: USUAL_MOVES.shifts.join(' '), psa: '165', cpr: '8' }[way],
  );
  const [shown, setShown] = useOption('cash scenario view', 'Base');
  const by = (book?.positions?.length ?? 0) > MOST_BY_POSITION ? 'total' : 'position';
  const speeds = way === 'model' ? { shifts: speedsIn(text) } : { [way]: NUMBER.read(text) ?? '' };
  const job = useJob('cash', 'cash', book && { ...book, ...speeds, by }, true);
  const names = job.result?.scenarios.map(({ name }) => name) ?? [];
  return (
    <PortfolioFrame job={job}>
      <div className="fields">
        <Choice label="Prepayments" value={way} choices={WAYS} onChange={(next) => setWay(next as typeof way)} />
        <Entry
          label={way === 'model' ? 'Parallel shifts (bp)' : 'Speed'}
          wide={way === 'model'}
          value={text}
          onChange={setText}
        />
        {names.length > 1 && (
          <Choice
            label="Months for"
            value={names.includes(shown) ? shown : 'Base'}
            choices={names}
            onChange={setShown}
          />
        )}
      </div>
      <Results job={job} focus={shown} />
    </PortfolioFrame>
  );
}
