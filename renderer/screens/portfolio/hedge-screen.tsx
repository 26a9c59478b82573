import type { ReactElement } from 'react';
import { HEDGE_SETS, type HedgeSet } from '../../../app/jobs/portfolio/hedge-sets.ts';
import { Check, Choice } from '../../components/controls.tsx';
import { useTableSource } from '../../components/table-source.tsx';
import { addRows, useBookJob, useValuedBook, withAssumedAmounts } from '../../state/book.ts';
import { amend } from '../../state/documents.ts';
import { notify, useOption } from '../../state/session.ts';
import { useJob } from '../../state/use-job.ts';
import { PortfolioFrame, Results } from './frame.tsx';

const MATCHES = { 'key-rates': 'The key rates', duration: 'Only the duration' };
const USUAL: HedgeSet[] = ['treasuries'];

export function HedgeScreen(): ReactElement {
  const [book, { result: valued }] = [useValuedBook(), useBookJob('book')];
  const [sets, setSets] = useOption('choice of hedges', USUAL);
  const [match, setMatch] = useOption<keyof typeof MATCHES>('what the hedges cancel', 'key-rates');
  const { file, control } = useTableSource(
    'hedges',
    'hedges',
    'A line for each, such as Swap 7Y, TY or T 4.25 11/15/34. They come before the ready sets.',
  );
  const job = useJob(
    'hedge',
    'hedge',
    book && (file || sets.length) ? { ...book, sets, match, with: file } : undefined,
    true,
  );
  const rows = job.current ? (job.result?.hedges.filter(({ face }) => face).map(({ position }) => position) ?? []) : [];
  function add(): void {
    const { asOf, market } = job.result?.setting ?? {};
    addRows('book', rows, 'adding the hedges');
    amend('book', (data) => withAssumedAmounts(data, valued?.positions ?? []));
    // A book whose deals had their own markets keeps the one that its hedges were solved in.
    if (!book?.market) amend('book', (data) => ({ ...data, usesToday: false, market: { ...market, date: asOf } }));
    notify(`${rows.length} hedge${rows.length > 1 ? 's were' : ' was'} added to the book.`);
  }
  return (
    <PortfolioFrame job={job}>
      <div className="row inline-fields">
        {Object.entries(HEDGE_SETS).map(([name, { label }]) => (
          <Check
            key={name}
            label={label}
            checked={sets.includes(name as HedgeSet)}
            onChange={(on) => setSets(on ? [...sets, name as HedgeSet] : sets.filter((each) => each !== name))}
          />
        ))}
        <Choice label="Offset" value={match} choices={MATCHES} onChange={(next) => setMatch(next as typeof match)} />
        <span className="spring" />
        <button type="button" className="primary" disabled={!rows.length} onClick={add}>
          Add hedges to book
        </button>
      </div>
      {!file && !sets.length && <p className="message">Tick a kind of hedge, or list your own below.</p>}
      <Results job={job} />
      <details open={!!file}>
        <summary>Your own hedges</summary>
        {control}
      </details>
    </PortfolioFrame>
  );
}
